<!-- Highlights a row in one view, with the prediction of its own model, or else of the nearest. -->
<script lang="ts">
  import { distancesOf } from "../../core/project/residuals.ts";
  import { otherView, pointOf, type View } from "../../core/geometry/views.ts";
  import { rowOf } from "../../core/points.ts";
  import type { EditedPair } from "../state/edited-pair.svelte.ts";
  import Prediction from "./Prediction.svelte";
  import { circle } from "./paths.ts";
  import type { Projection } from "../state/projection.ts";
  import EdgedPath from "./EdgedPath.svelte";

  interface Props {
    pair: EditedPair;
    row: number;
    view: View;
    projection: Projection;
  }

  const { pair, row, view, projection }: Props = $props();

  const { model, points, labels } = $derived(pair.document);
  const point = $derived(pointOf(points, row, view));
  const distances = $derived(distancesOf(pair.document, rowOf(points, row)));
  const predictor = $derived(
    distances.find(({ label }) => label === labels[row]) ?? distances.at(0),
  );
</script>

{#if predictor}
  <Prediction
    {model}
    fitted={predictor.fitted}
    colour={pair.legend.of(predictor.label).colour}
    from={{ view: otherView(view), point: pointOf(points, row, otherView(view)) }}
    {projection}
  />
{/if}
{#if !point.includes(NaN)}
  <EdgedPath kind="highlight" path={circle(projection.toScreen(point), 10)} width={2} />
{/if}
