<!-- What moves with the pointer: the highlighted row, the match being added, the lasso and the brush. -->
<script lang="ts">
  import { otherView, pointOf } from "../../core/geometry/views.ts";
  import type { EditedPair } from "../state/edited-pair.svelte.ts";
  import type { PhotoPoint } from "../state/pointing.svelte.ts";
  import { preferences } from "../state/preferences.svelte.ts";
  import { toolbox } from "../tools/tools.svelte.ts";
  import Drawing from "./Drawing.svelte";
  import PolygonOverlay from "./PolygonOverlay.svelte";
  import Prediction from "./Prediction.svelte";
  import { circle, crosshair, polygon, polyline } from "./paths.ts";
  import { contains, type ScreenPoint } from "../state/projection.ts";
  import RowHighlight from "./RowHighlight.svelte";
  import EdgedPath from "./EdgedPath.svelte";

  const { pair }: { pair: EditedPair } = $props();

  const { shown: views, projections, size } = $derived(pair.viewport);
  const { cursor, marquee, dragged, pending } = $derived(pair.pointing);
  const brush = $derived(toolbox.toolFor(pair).size);
  const row = $derived(pair.inspectedRow);

  const onScreen = ({ view, point }: PhotoPoint): ScreenPoint => projections[view].toScreen(point);

  /** The two ends of the highlighted row, if both are visible. */
  const link = $derived.by(() => {
    if (row === null || views.length < 2) return null;
    const ends = views.map((view) =>
      onScreen({ view, point: pointOf(pair.document.points, row, view) }),
    );
    return ends.every((end, view) => contains(projections[view].pane, end)) ? ends : null;
  });
</script>

{#each views as view (view)}
  {@const projection = projections[view]}
  <Drawing box={projection.pane}>
    {#if row !== null}
      <RowHighlight {pair} {row} {view} {projection} />
    {/if}
    {#if pair.pointing.polygon?.view === view}
      <PolygonOverlay {pair} draft={pair.pointing.polygon} />
    {/if}
    {#if dragged?.view === view}
      <EdgedPath kind="dragged" path={crosshair(onScreen(dragged), 3, 12)} />
    {/if}
    {#if pending?.view === view}
      <EdgedPath
        kind="pending"
        path={circle(onScreen(pending), 6) + crosshair(onScreen(pending), 6, 12)}
      />
    {/if}
    {#if pending?.prediction && pending.view === otherView(view)}
      {@const { label, fitted, point } = pending.prediction}
      {@const { colour } = pair.legend.of(label)}
      <Prediction model={pair.document.model} {fitted} {colour} from={pending} {projection} />
      <EdgedPath kind="proposed" path={circle(onScreen({ view, point }), 9)} dashed />
    {/if}
  </Drawing>
{/each}

<Drawing box={{ left: 0, top: 0, ...size }}>
  {#if link}
    <g opacity="0.55"><EdgedPath kind="link" path={polyline(link)} width={1} /></g>
  {/if}
  {#if marquee}
    <EdgedPath kind="marquee" path={polygon(marquee)} width={1.25} tint={0.1} dashed />
  {/if}
  {#if cursor && brush}
    <EdgedPath
      kind="brush"
      path={circle(onScreen(cursor), preferences[brush])}
      width={1}
      tint={0.08}
    />
  {/if}
</Drawing>
