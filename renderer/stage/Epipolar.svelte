<!-- The epipole of the current motion in one view, and epipolar lines through some of its rows. -->
<script lang="ts">
  import type { View } from "../../core/geometry/views.ts";
  import { epipoles } from "../../core/geometry/two-view.ts";
  import type { EditedPair } from "../state/edited-pair.svelte.ts";
  import type { LegendEntry } from "../state/legend.svelte.ts";
  import { epipolarLinesIn } from "./layers.ts";
  import { circle, crosshair, polyline } from "./paths.ts";
  import { contains } from "../state/projection.ts";
  import EdgedPath from "./EdgedPath.svelte";

  interface Props {
    pair: EditedPair;
    view: View;
    structure: LegendEntry;
    fundamental: readonly number[];
  }

  const { pair, view, structure, fundamental }: Props = $props();

  const projection = $derived(pair.viewport.projections[view]);

  const lines = $derived(epipolarLinesIn(pair.document, structure.label, fundamental, view));

  const epipole = $derived.by(() => {
    const [x, y, w] = epipoles(fundamental)[view];
    return projection.toScreen([x / w, y / w]);
  });
</script>

{#each lines as line, index (index)}
  <EdgedPath
    kind="epipolar"
    path={polyline(projection.lineOnScreen(line))}
    colour={structure.colour}
    width={1}
  />
{/each}
{#if contains(projection.pane, epipole)}
  <EdgedPath kind="epipole" path={circle(epipole, 7) + crosshair(epipole, 0, 12)} />
{/if}
