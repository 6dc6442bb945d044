<!-- Each shown structure's shape in one view: its line, its circle, or the outline of its rows. -->
<script lang="ts">
  import type { Structure } from "../../core/document/document.ts";
  import { colourOf } from "../../core/document/palette.ts";
  import type { View } from "../../core/document/views.ts";
  import type { EditedPair } from "../state/edited-pair.svelte.ts";
  import { outlineOf } from "./outlines.ts";
  import { circle, polygon, polyline } from "./paths.ts";
  import Stroke from "./Stroke.svelte";

  const { pair, view, tinted }: { pair: EditedPair; view: View; tinted: boolean } = $props();

  const { model, structures } = $derived(pair.document);
  const projection = $derived(pair.viewport.projections[view]);
  const isOutline = $derived(model !== "line" && model !== "circle");

  function pathOf(structure: Structure): string | null {
    if (isOutline) {
      const corners = outlineOf(pair.document, structure, view);
      return corners.length > 0 ? polygon(corners.map((at) => projection.toScreen(at))) : null;
    }
    if (!structure.fitted) return null;
    if (model === "line") return polyline(projection.lineOnScreen(structure.fitted.parameters));
    const [x, y, radius] = structure.fitted.parameters;
    return circle(projection.toScreen([x, y]), radius * projection.scale);
  }
</script>

{#each structures.filter(({ label }) => pair.legend.shows(label)) as structure (structure.label)}
  {@const path = pathOf(structure)}
  {@const isCurrent = structure.label === pair.structure?.label}
  {#if path}
    <Stroke
      {path}
      kind={isOutline ? "outline" : model}
      colour={colourOf(structure)}
      width={isCurrent ? 2 : 1.25}
      tint={isOutline && tinted ? 0.13 : 0}
    />
  {/if}
{/each}
