<!-- One whole photo, or a plain canvas, with the rows as a stage highlights them. -->
<script lang="ts">
  import { devicePixelRatio } from "svelte/reactivity/window";
  import type { View } from "../../core/geometry/views.ts";
  import Drawing from "../stage/Drawing.svelte";
  import Photo from "../stage/Photo.svelte";
  import type { Scene } from "../stage/scene.ts";
  import { FADED, type Look } from "../stage/sprites.ts";
  import { stampMarkers } from "../stage/stamp-markers.ts";
  import type { EditedPair } from "../state/edited-pair.svelte.ts";
  import { drawHighlight, projectionOnto, VEIL } from "./draw-view.ts";
  import { DIMMED, type Highlight, PLAIN, type Subject } from "./stage.ts";
  import SvgNodes from "./SvgNodes.svelte";

  interface Props {
    pair: EditedPair;
    view: View;
    subject: Subject;
    highlight: Highlight;
  }

  const { pair, view, subject, highlight }: Props = $props();

  /** The label whose marker is a plain disc. */
  const DISC = 1;

  /** In CSS pixels. In a wider view the markers grow with it, to be seen from the back of a room. */
  const EDITOR_WIDTH = 600;

  let width = $state(0);
  let height = $state(0);

  const photo = $derived(pair.photoIn(view));
  const frame = $derived(pair.viewport.frames[view]);
  const projection = $derived(projectionOnto({ left: 0, top: 0, width, height }, frame));

  /** Structures are drawn over outliers, and dimmed rows under both. */
  const scene: Scene = $derived.by(() => {
    const { labels } = highlight;
    const highest = labels.reduce((a, b) => Math.max(a, b), 0);
    const looks = Array.from({ length: highest - DIMMED + 1 }, (_, i) => lookOf(i + DIMMED));
    const layerOf = (row: number): number => Math.min(labels[row], 1);
    const order = Int32Array.from(labels.keys()).sort((a, b) => layerOf(b) - layerOf(a));
    const lookOfRow = labels.map((label) => label - DIMMED);
    return { points: subject.document.points, order, looks, lookOfRow };
  });

  function lookOf(label: number): Look {
    const colour = subject.palette.colourOf(label);
    return { label: label > PLAIN ? label : DISC, colour, flags: label === DIMMED ? FADED : 0 };
  }

  function paint(canvas: HTMLCanvasElement): void {
    const ratio = devicePixelRatio.current ?? 1;
    const image = new ImageData(Math.ceil(width * ratio), Math.ceil(height * ratio));
    const zoom = Math.max(1, width / EDITOR_WIDTH);
    const box = { left: 0, top: 0, width: width / zoom, height: height / zoom };
    const place = { projection: projectionOnto(box, frame), frame };
    stampMarkers({ image, ratio: ratio * zoom }, scene, view, place);
    Object.assign(canvas, { width: image.width, height: image.height });
    canvas.getContext("2d")?.putImageData(image, 0, 0);
  }
</script>

<div
  class="view"
  style:--narrowest={Math.min(...pair.viewport.frames.map((it) => it.width / it.height))}
  style:--aspect={frame.width / frame.height}
  bind:clientWidth={width}
  bind:clientHeight={height}
>
  {#if width > 0 && height > 0}
    {#if photo}<Photo {photo} {projection} />
      <div class="veil" style:opacity={VEIL}></div>{/if}
    <canvas {@attach paint}></canvas>
    <Drawing box={projection.pane}>
      <SvgNodes
        nodes={drawHighlight(subject, highlight, { view, projection, hasPhoto: !!photo })}
      />
    </Drawing>
  {/if}
</div>

<style>
  /* As large as fits in its share of the container: beside the other view, or above it. */
  .view {
    position: relative;
    width: max(
      min(100cqw / var(--views) - 3px, 100cqh * var(--aspect)),
      min(100cqw, (100cqh / var(--views) - 3px) * var(--narrowest))
    );
    aspect-ratio: var(--aspect);
    overflow: hidden;
    background: var(--sheet);
  }

  .veil {
    position: absolute;
    inset: 0;
    background: #000;
  }

  canvas {
    position: absolute;
    width: 100%;
    height: 100%;
  }
</style>
