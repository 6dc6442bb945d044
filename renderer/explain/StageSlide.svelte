<!-- One stage of one method: its outcome, the photos, its charts and its caption. -->
<script lang="ts">
  import { untrack } from "svelte";
  import { plural, rowNoun } from "../../core/counting.ts";
  import type { EditedPair } from "../state/edited-pair.svelte.ts";
  import Chart from "./Chart.svelte";
  import Formula from "./Formula.svelte";
  import { highlightScene } from "./highlight.ts";
  import HighlightView from "./HighlightView.svelte";
  import type { Explanation, Inspection, Stage } from "./stage.ts";

  interface Props {
    pair: EditedPair;
    name: string;
    stage: Stage;
    explanation: Explanation;
  }

  const { pair, name, stage, explanation }: Props = $props();

  const { views } = $derived(pair.viewport);
  const rows = $derived(plural(rowNoun(explanation.document)));
  const { method } = $derived(explanation.result.settings);
  const slide = $derived(stage.show(explanation));
  /** One for each chart of the slide. A chart reports null when it is made. */
  let inspections = $state.raw<readonly (Inspection | null)[]>([]);
  const inspection = $derived(slide.figures.map((_, i) => inspections[i]).findLast(Boolean));
  const highlight = $derived(inspection?.highlight ?? slide.overview);
  const scene = $derived(highlightScene(explanation.document.points, highlight));

  function onInspect(figure: number, latest: Inspection | null): void {
    inspections = Object.assign([...untrack(() => inspections)], { [figure]: latest });
  }
</script>

<header class="row">
  <h3>{name}</h3>
  <p class="muted number clipped summary">{slide.summary}</p>
</header>
<div class="views" style:--views={views.length}>
  {#each views as view (view)}
    <HighlightView {pair} {view} {highlight} {scene} />
  {/each}
</div>
<p
  class="number clipped readout"
  class:muted={!inspection}
  style:visibility={slide.figures.length > 0 ? null : "hidden"}
>
  {inspection?.text ??
    `Point at the chart to highlight ${rows}. A click holds them, and the arrow keys go on.`}
</p>
<div class="lesson">
  <div class="charts">
    {#each slide.figures as figure, index (figure)}
      <Chart {figure} onInspect={(latest) => onInspect(index, latest)} />
    {/each}
  </div>
  <div class="caption">
    <Formula text={stage.formulas[method]} />
    <p>{stage.captions(rows)[method]}</p>
  </div>
</div>

<style>
  header {
    gap: 10px;
  }

  h3 {
    flex: none;
    font-size: 1.1em;
  }

  .views {
    display: flex;
    flex: 1;
    align-items: center;
    justify-content: center;
    gap: 4px;
    border-radius: 8px;
    background: var(--stage);
    overflow: hidden;
    container-type: size;
  }

  .readout {
    flex: none;
    text-align: center;
  }

  .lesson {
    display: grid;
    grid-template-rows: 34vh minmax(7.2em, auto);
    gap: 6px 24px;
  }

  .charts {
    display: flex;
    container-type: size;
  }

  .caption {
    font-size: 1.05em;
    user-select: text;
  }

  /* One method alone has room for its caption beside its charts. */
  @container (width > 70em) {
    .lesson {
      grid-template: 30vh / 2fr 1fr;
    }

    .caption {
      align-self: center;
      font-size: 1.2em;
    }
  }
</style>
