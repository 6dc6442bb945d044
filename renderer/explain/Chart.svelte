<!-- A figure. The pointer picks a mark, and so do the arrow keys, through a hidden slider. -->
<script lang="ts">
  import { devicePixelRatio } from "svelte/reactivity/window";
  import { boxOf, markAt, paintFigure } from "./paint-figure.ts";
  import type { Figure, Inspection } from "./stage.ts";

  interface Props {
    figure: Figure;
    onInspect: (inspection: Inspection | null) => void;
  }

  const { figure, onInspect }: Props = $props();

  /** In CSS pixels: how far dots may hang over the chart's edge, and the gap between a mark and its outline. */
  const OVERHANG = 4;
  const OUTLINE_GAP = 3;
  /** An axis's number stands this share of its length beyond its end, clear of the dots there. */
  const LABEL_OFFSET = 0.14;
  /** Past this many bars their notes would run into each other. */
  const MAX_NOTES = 12;

  let width = $state(0);
  let height = $state(0);
  let slider = $state<HTMLInputElement>();
  let hovered = $state<number | null>(null);
  let chosen = $state(0);
  let hasFocus = $state(false);

  const { axes, marks, guides = [] } = $derived(figure);
  const notes = $derived(marks.length <= MAX_NOTES ? marks.filter(({ note }) => note) : []);
  const current = $derived(hovered ?? (hasFocus ? chosen : null));
  const inspection = $derived(current === null ? null : figure.inspect(current));

  $effect(() => onInspect(inspection));

  function paint(canvas: HTMLCanvasElement): void {
    const ratio = devicePixelRatio.current ?? 1;
    canvas.width = (width + 2 * OVERHANG) * ratio;
    canvas.height = (height + 2 * OVERHANG) * ratio;
    const context = canvas.getContext("2d");
    if (!context) return;
    context.setTransform(ratio, 0, 0, ratio, OVERHANG * ratio, OVERHANG * ratio);
    paintFigure(context, figure, { width, height });
  }

  function hover({ offsetX, offsetY }: PointerEvent): void {
    hovered = markAt(figure, { width, height }, offsetX - OVERHANG, offsetY - OVERHANG);
  }

  /** A click keeps the mark highlighted after the pointer has left, and lets the keys go on from it. */
  function keep(event: PointerEvent): void {
    event.preventDefault();
    hover(event);
    chosen = hovered ?? 0;
    slider?.focus();
  }
</script>

<figure class:square={!axes}>
  <figcaption>{figure.title}</figcaption>
  {#if axes}
    <span class="muted upright">{axes.y.title}</span>
    <span class="muted level">{axes.x.title}</span>
  {/if}
  <div class="plot" bind:clientWidth={width} bind:clientHeight={height}>
    <svg class="number" aria-hidden="true">
      {#each axes?.y.ticks ?? [] as { at, text } (at)}
        <path class="grid" d="M0 {(1 - at) * height}H{width}" />
        <text x="-6" y={(1 - at) * height} text-anchor="end">{text}</text>
      {/each}
      {#each axes?.x.ticks ?? [] as { at, text } (at)}
        <text x={at * width} y={height} dy="1em" text-anchor="middle">{text}</text>
      {/each}
    </svg>
    <canvas
      style:--overhang="{OVERHANG}px"
      {@attach paint}
      onpointermove={hover}
      onpointerdown={keep}
      onpointerleave={() => (hovered = null)}
    ></canvas>
    <svg aria-hidden="true">
      {#each guides as { from, to, text } (text)}
        {@const [x, y] = [to[0] * width, (1 - to[1]) * height]}
        <path class="guide" d="M{from[0] * width} {(1 - from[1]) * height}L{x} {y}" />
        {#if axes}
          <text class="guide" x={x + 5} y={y - 9}>{text}</text>
        {:else}
          {@const [beyondX, beyondY] = [0, 1].map((i) => to[i] + LABEL_OFFSET * (to[i] - from[i]))}
          <text class="guide" x={beyondX * width} y={(1 - beyondY) * height} text-anchor="middle">
            {text}
          </text>
        {/if}
      {/each}
      {#each notes as mark (mark)}
        <text class="guide" x={mark.x * width} y={(1 - mark.y) * height - 9} text-anchor="middle">
          {mark.note}
        </text>
      {/each}
      {#if current !== null}
        {@const box = boxOf(marks[current], { width, height })}
        {@const gap = marks[current].colour === null ? 1 : OUTLINE_GAP}
        <rect
          x={box.left - gap}
          y={box.top - gap}
          width={box.width + 2 * gap}
          height={box.height + 2 * gap}
          rx={marks[current].width === undefined ? box.width + gap : gap}
        />
      {/if}
    </svg>
    <input
      type="range"
      aria-label={figure.title}
      aria-valuetext={inspection?.text}
      max={Math.max(0, marks.length - 1)}
      disabled={marks.length === 0}
      bind:this={slider}
      bind:value={chosen}
      bind:focused={hasFocus}
      oninput={() => (hovered = null)}
    />
  </div>
</figure>

<style>
  figure {
    display: grid;
    flex: 1;
    grid-template:
      "title title title" 2.9em
      "upright . plot" 1fr
      ". . ." 1.6em
      ". . level" auto / 1.5em 3.2em 1fr;
    min-width: 0;
    padding: 0 14px 4px 6px;
    border-radius: 8px;
    font-size: 0.85em;
  }

  figure.square {
    flex: none;
    grid-template: "title" 2.4em "plot" 1fr / 1fr;
    width: calc(100cqh - 10px);
  }

  figure:has(:focus-visible) {
    outline: 2px solid var(--accent);
  }

  figcaption {
    grid-area: title;
    padding-top: 2px;
    font-size: 1.1em;
    font-weight: 500;
  }

  .upright {
    grid-area: upright;
    rotate: 180deg;
    text-align: center;
    writing-mode: vertical-rl;
  }

  .level {
    grid-area: level;
    text-align: center;
  }

  .plot {
    position: relative;
    grid-area: plot;
  }

  svg,
  input {
    position: absolute;
    inset: 0;
    width: 100%;
    height: 100%;
    overflow: visible;
    pointer-events: none;
  }

  input {
    opacity: 0;
  }

  canvas {
    position: absolute;
    inset: calc(-1 * var(--overhang));
    width: calc(100% + 2 * var(--overhang));
    height: calc(100% + 2 * var(--overhang));
    cursor: crosshair;
  }

  text {
    dominant-baseline: middle;
    fill: var(--muted);
  }

  text.guide {
    fill: var(--text);
  }

  .grid {
    stroke: var(--line);
  }

  path.guide {
    stroke: var(--muted);
    stroke-dasharray: 4 3;
  }

  rect {
    fill: none;
    stroke: var(--text);
    stroke-width: 1.5;
  }
</style>
