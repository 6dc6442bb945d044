<!-- One slide: its outcome, the photos, its charts and its caption. -->
<script lang="ts">
  import { type Snippet, untrack } from "svelte";
  import { plural, rowNoun } from "../../core/counting.ts";
  import type { EditedPair } from "../state/edited-pair.svelte.ts";
  import Chart from "./Chart.svelte";
  import Formula from "./Formula.svelte";
  import HighlightView from "./HighlightView.svelte";
  import type { Inspection, Slide } from "./stage.ts";

  interface Props {
    pair: EditedPair;
    slide: Slide;
    /** Whether it keeps room for charts even if it has none, to line up with the slide beside it. */
    isPaired?: boolean;
    controls?: Snippet;
  }

  const { pair, slide, isPaired = false, controls }: Props = $props();

  const { views } = $derived(pair.viewport);
  const { subject, figures } = $derived(slide);
  /** One for each chart of the slide. A chart reports null when it is made. */
  let inspections = $state.raw<readonly (Inspection | null)[]>([]);
  /** An inspection of other rows lingers for a moment after the data has changed. */
  const inspection = $derived(
    inspections
      .slice(0, figures.length)
      .findLast(
        (it) => it && (it.highlight ?? slide.overview).labels.length === subject.known.length,
      ),
  );
  const highlight = $derived(inspection?.highlight ?? slide.overview);

  function onInspect(figure: number, latest: Inspection | null): void {
    inspections = Object.assign([...untrack(() => inspections)], { [figure]: latest });
  }
</script>

<div class="slide" class:points={views.length === 1} class:bare={figures.length === 0 && !isPaired}>
  <header class="row">
    <h3>{slide.heading}</h3>
    <p class="muted number summary">{slide.summary}</p>
  </header>
  {#if controls}<div class="row controls">{@render controls()}</div>{/if}
  <div class="views" style:--views={views.length}>
    {#each views as view (view)}
      <HighlightView {pair} {view} {subject} {highlight} />
    {/each}
  </div>
  {#if figures.length > 0}
    <div class="charts">
      {#each figures as figure, index (figure.title)}
        <Chart {figure} onInspect={(latest) => onInspect(index, latest)} />
      {/each}
    </div>
    <p class="number clipped readout" class:muted={!inspection}>
      {inspection?.text ??
        `Point at a chart to highlight ${plural(rowNoun(subject.document))}. A click holds them.`}
    </p>
  {/if}
  <div class="formula"><Formula text={slide.formula} /></div>
  <div class="caption">
    {#each slide.caption as paragraph, index (index)}<p>{paragraph}</p>{/each}
  </div>
</div>

<style>
  /* Two methods side by side. The rows have fixed heights, so that theirs line up. */
  .slide {
    display: grid;
    grid-template:
      "header" auto
      "controls" auto
      "views" minmax(0, 1fr)
      "readout" 1.9em
      "charts" 29vh
      "formula" auto
      "caption" 5.8em / minmax(0, 1fr);
    column-gap: 1.5em;
    height: 100%;
  }

  /* A square of points leaves room for the caption beside it. */
  .slide.points {
    grid-template:
      "header header" auto
      "controls controls" auto
      "views caption" minmax(0, 1fr)
      "readout readout" 1.9em
      "charts charts" 30vh
      "formula formula" auto / minmax(0, 3fr) minmax(0, 2fr);
    column-gap: 1em;
  }

  header {
    grid-area: header;
    align-items: baseline;
    gap: 0.8em;
    padding-bottom: 0.5em;
  }

  h3 {
    flex: none;
    font-size: 1.1em;
  }

  .controls {
    grid-area: controls;
    gap: 1.5em;
    padding-bottom: 0.6em;
  }

  .views {
    display: flex;
    grid-area: views;
    flex-wrap: wrap;
    align-content: center;
    align-items: center;
    justify-content: center;
    gap: 4px;
    container-type: size;
  }

  .readout {
    grid-area: readout;
    align-self: center;
    text-align: center;
  }

  .charts {
    display: flex;
    grid-area: charts;
    gap: 0.5em;
  }

  .formula {
    grid-area: formula;
    padding-top: 0.4em;
  }

  .caption {
    display: flex;
    grid-area: caption;
    flex-direction: column;
    gap: 0.5em;
    user-select: text;
  }

  .points .caption {
    justify-content: safe center;
  }

  /* One slide alone. */
  @container (width > 62em) {
    .slide {
      grid-template:
        "header header" auto
        "controls controls" auto
        "views views" minmax(0, 1fr)
        "readout readout" 2em
        "charts formula" minmax(4.6em, min-content)
        "charts caption" auto / minmax(0, 5fr) minmax(0, 3fr);
    }

    .slide:not(.points) .charts {
      min-height: 31vh;
    }

    .slide:not(.points) .formula {
      align-self: end;
    }

    .slide.bare:not(.points) {
      grid-template:
        "header" auto
        "controls" auto
        "views" minmax(0, 1fr)
        "formula" auto
        "caption" auto / minmax(0, 1fr);
    }

    .slide.points {
      grid-template:
        "header header" auto
        "views controls" auto
        "views charts" minmax(0, 1fr)
        "views readout" 2em
        "views formula" auto
        "views caption" minmax(8.5em, auto) / min(46cqw, 100cqh - 2em) minmax(0, 1fr);
      column-gap: 2em;
    }

    .slide.bare.points {
      grid-template:
        "header header" auto
        "views ." 1fr
        "views formula" auto
        "views caption" auto
        "views controls" auto
        "views ." 1fr / min(52cqw, 100cqh - 2em) minmax(0, 1fr);
    }

    .bare.points .controls {
      padding-top: 1.5em;
    }

    .points .caption {
      justify-content: start;
    }

    .caption,
    .formula {
      font-size: 1.12em;
    }

    .bare :is(.caption, .formula) {
      font-size: 1.3em;
    }
  }
</style>
