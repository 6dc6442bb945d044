<!-- Each shown structure's shape in one view: its line, its circle, or the outline of its rows. -->
<script lang="ts">
  import type { Structure } from "../../core/project/document.ts";
  import { outlinesOf } from "../../core/project/outlines.ts";
  import { colourOf } from "../../core/project/palette.ts";
  import type { View } from "../../core/geometry/views.ts";
  import type { EditedPair } from "../state/edited-pair.svelte.ts";
  import { preferences } from "../state/preferences.svelte.ts";
  import { circle, polygon, polyline } from "./paths.ts";
  import EdgedPath from "./EdgedPath.svelte";
  import { isOutlined, tintOf } from "./layers.ts";

  interface Props {
    pair: EditedPair;
    view: View;
    /** Under a warp only the warped plane is outlined, and nothing is tinted. */
    isWarped: boolean;
  }

  const { pair, view, isWarped }: Props = $props();

  const { model, structures } = $derived(pair.document);
  const projection = $derived(pair.viewport.projections[view]);
  const isOutline = $derived(model !== "line" && model !== "circle");
  const tint = $derived(isOutline && !isWarped ? tintOf(pair, view) : 0);
  const shown = $derived(
    structures.filter(({ label }) =>
      isWarped
        ? label === pair.structure?.label
        : pair.legend.shows(label) && isOutlined(pair, label),
    ),
  );

  function modelPath({ fitted }: Structure): string {
    if (!fitted) return "";
    if (model === "line") return polyline(projection.lineOnScreen(fitted.parameters));
    const [x, y, radius] = fitted.parameters;
    return circle(projection.toScreen([x, y]), radius * projection.scale);
  }
</script>

{#each shown as structure (structure.label)}
  {@const outlines = isOutline && outlinesOf(pair.document, structure, view)}
  {@const path = outlines
    ? outlines.map((corners) => polygon(corners.map((at) => projection.toScreen(at)))).join("")
    : modelPath(structure)}
  {#if path}
    <EdgedPath
      {path}
      kind={isOutline ? "outline" : model}
      colour={colourOf(structure)}
      width={structure.label === pair.structure?.label ? 2.25 : 1.5}
      opacity={preferences.opacity.outlines}
      tint={pair.legend.of(structure.label).kind === "background" ? 0 : tint}
    />
  {/if}
{/each}
