<!-- The epipole of the current motion in one view, and epipolar lines through some of its rows. -->
<script lang="ts">
  import { rowsLabelled } from "../../core/document/rows.ts";
  import { otherView, pointOf, type View } from "../../core/document/views.ts";
  import { epipolarLine, epipoles } from "../../core/geometry/two-view.ts";
  import type { EditedPair } from "../state/edited-pair.svelte.ts";
  import type { LegendEntry } from "../state/legend.svelte.ts";
  import { circle, crosshair, polyline } from "./paths.ts";
  import { contains } from "./projection.ts";
  import Stroke from "./Stroke.svelte";

  interface Props {
    pair: EditedPair;
    view: View;
    structure: LegendEntry;
    fundamental: readonly number[];
  }

  const { pair, view, structure, fundamental }: Props = $props();

  /** Enough to show how the lines fan out, and few enough to see the photo. */
  const LINES = 12;

  const projection = $derived(pair.viewport.projections[view]);

  const lines = $derived.by(() => {
    const { points, labels } = pair.document;
    const rows = rowsLabelled(labels, structure.label);
    // Both views take the same rows, spread across the first view's lines.
    const [a, b] = epipolarLine(fundamental, ...pointOf(points, rows[0], 1), 1);
    const across = (row: number): number => {
      const [x, y] = pointOf(points, row, 0);
      return a * x + b * y;
    };
    rows.sort((first, second) => across(first) - across(second));
    const count = Math.min(LINES, rows.length);
    return Array.from({ length: count }, (_, index) => {
      const row = rows[Math.round((index * (rows.length - 1)) / (count - 1))];
      return epipolarLine(fundamental, ...pointOf(points, row, otherView(view)), otherView(view));
    });
  });

  const epipole = $derived.by(() => {
    const [x, y, w] = epipoles(fundamental)[view];
    return projection.toScreen([x / w, y / w]);
  });
</script>

{#each lines as line, index (index)}
  <Stroke
    kind="epipolar"
    path={polyline(projection.lineOnScreen(line))}
    colour={structure.colour}
    width={1}
  />
{/each}
{#if contains(projection.pane, epipole)}
  <Stroke kind="epipole" path={circle(epipole, 7) + crosshair(epipole, 0, 12)} />
{/if}
