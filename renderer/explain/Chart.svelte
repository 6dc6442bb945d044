<!-- A figure. The pointer picks a mark, and so do the arrow keys, through a hidden slider. -->
<script lang="ts">
  import { ChartLayout } from "./draw-chart.ts";
  import type { Figure, Inspection } from "./stage.ts";
  import SvgNodes from "./SvgNodes.svelte";

  interface Props {
    figure: Figure;
    onInspect: (inspection: Inspection | null) => void;
  }

  const { figure, onInspect }: Props = $props();

  /** In CSS pixels, between a mark and its outline. */
  const OUTLINE_GAP = 3;

  let width = $state(0);
  let height = $state(0);
  let em = $state(0);
  let slider = $state<HTMLInputElement>();
  let hovered = $state<number | null>(null);
  let chosen = $state(0);
  let hasFocus = $state(false);

  const { marks } = $derived(figure);
  const layout = $derived(new ChartLayout(figure, { left: 0, top: 0, width, height }, em));
  const nodes = $derived(width > 0 ? layout.draw() : []);
  const pointed = $derived(hovered ?? (hasFocus ? chosen : null));
  /** A new fit may have fewer marks. */
  const current = $derived(pointed !== null && pointed < marks.length ? pointed : null);
  const inspection = $derived(current === null ? null : figure.inspect(current));

  $effect(() => onInspect(inspection));

  function hover({ offsetX, offsetY }: PointerEvent): void {
    hovered = layout.markAt(offsetX, offsetY);
  }

  /** A click keeps the mark highlighted after the pointer has left, and lets the keys go on from it. */
  function keep(event: PointerEvent): void {
    event.preventDefault();
    hover(event);
    chosen = hovered ?? 0;
    slider?.focus();
  }
</script>

<figure class:square={!figure.axes}>
  <figcaption class="clipped">{figure.title}</figcaption>
  <div
    class="plot"
    role="presentation"
    bind:clientWidth={width}
    bind:clientHeight={height}
    onpointermove={hover}
    onpointerdown={keep}
    onpointerleave={() => (hovered = null)}
  >
    <span class="em" bind:clientWidth={em}></span>
    <svg class="number" aria-hidden="true">
      <SvgNodes {nodes} />
      {#if current !== null}
        {@const box = layout.boxOf(marks[current])}
        {@const gap = marks[current].colour === null ? 1 : OUTLINE_GAP}
        <rect
          class="outline"
          x={box.left - gap}
          y={box.top - gap}
          width={box.width + 2 * gap}
          height={box.height + 2 * gap}
          rx={marks[current].width === undefined ? box.width + gap : gap}
        />
      {/if}
    </svg>
    <!-- Not `bind:focused`: removing the focused slider blurs it in the midst of a render, where a binding may not set state. -->
    <input
      type="range"
      aria-label={figure.title}
      aria-valuetext={inspection?.text}
      max={Math.max(0, marks.length - 1)}
      disabled={marks.length === 0}
      bind:this={slider}
      bind:value={chosen}
      onfocus={() => (hasFocus = true)}
      onblur={() => (hasFocus = false)}
      oninput={() => (hovered = null)}
    />
  </div>
</figure>

<style>
  figure {
    display: flex;
    flex: 3;
    flex-direction: column;
    min-width: 0;
    border-radius: 8px;
  }

  figure.square {
    flex: 2;
  }

  figure:has(:focus-visible) {
    outline: 2px solid var(--accent);
  }

  figcaption {
    font-size: 0.95em;
    font-weight: 500;
    text-align: center;
  }

  .plot {
    position: relative;
    flex: 1;
    font-size: 0.85em;
    cursor: crosshair;
  }

  .plot > * {
    position: absolute;
    width: 100%;
    height: 100%;
    overflow: visible;
    pointer-events: none;
  }

  .plot > .em {
    width: 1em;
  }

  input {
    opacity: 0;
  }

  .outline {
    fill: none;
    stroke: var(--text);
    stroke-width: 1.5;
  }
</style>
