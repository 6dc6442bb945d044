<!-- One whole photo, or a plain canvas, with the rows as a stage highlights them. -->
<script lang="ts">
  import { devicePixelRatio } from "svelte/reactivity/window";
  import { defaultColour } from "../../core/project/palette.ts";
  import { pointOf, type View } from "../../core/geometry/views.ts";
  import Drawing from "../stage/Drawing.svelte";
  import { circle, polyline } from "../stage/paths.ts";
  import Photo from "../stage/Photo.svelte";
  import { centreOf, Projection } from "../state/projection.ts";
  import type { Scene } from "../stage/scene.ts";
  import { stampMarkers } from "../stage/stamp-markers.ts";
  import EdgedPath from "../stage/EdgedPath.svelte";
  import type { EditedPair } from "../state/edited-pair.svelte.ts";
  import type { Highlight } from "./stage.ts";

  interface Props {
    pair: EditedPair;
    view: View;
    highlight: Highlight;
    scene: Scene;
  }

  const { pair, view, highlight, scene }: Props = $props();

  /** In CSS pixels. */
  const SAMPLE_RADIUS = 4;
  const SAMPLE_COLOUR = "#ff9d1f";

  let width = $state(0);
  let height = $state(0);

  const { model } = $derived(pair.document);
  const { points } = $derived(scene);
  const photo = $derived(pair.photoIn(view));
  const frame = $derived(pair.viewport.frames[view]);
  const projection = $derived.by(() => {
    const { x, y } = centreOf(frame);
    return new Projection({ left: 0, top: 0, width, height }, [x, y], width / frame.width);
  });

  function paint(canvas: HTMLCanvasElement): void {
    const ratio = devicePixelRatio.current ?? 1;
    const image = new ImageData(Math.ceil(width * ratio), Math.ceil(height * ratio));
    stampMarkers({ image, ratio }, scene, view, { projection, frame });
    Object.assign(canvas, { width: image.width, height: image.height });
    canvas.getContext("2d")?.putImageData(image, 0, 0);
  }

  function samplePath(sample: readonly number[]): string {
    const ends = sample.map((row) => projection.toScreen(pointOf(points, row, view)));
    return ends.map((end) => polyline([ends[0], end]) + circle(end, SAMPLE_RADIUS)).join("");
  }

  function shapePath(parameters: readonly number[]): string {
    if (model === "line") return polyline(projection.lineOnScreen(parameters));
    const [x, y, radius] = parameters;
    return circle(projection.toScreen([x, y]), radius * projection.scale);
  }
</script>

<div
  class="view"
  style:--aspect={frame.width / frame.height}
  bind:clientWidth={width}
  bind:clientHeight={height}
>
  {#if width > 0 && height > 0}
    {#if photo}<Photo {photo} {projection} />
      <div class="veil"></div>{/if}
    <canvas {@attach paint}></canvas>
    <Drawing box={projection.pane}>
      {#each points.dimension === 2 ? (highlight.models ?? []) : [] as shape (shape)}
        <EdgedPath
          path={shapePath(shape.parameters)}
          kind={model}
          colour={defaultColour(shape.label)}
        />
      {/each}
      {#each highlight.samples ?? [] as sample, index (index)}
        <EdgedPath path={samplePath(sample)} kind="sample" colour={SAMPLE_COLOUR} width={2} />
      {/each}
    </Drawing>
  {/if}
</div>

<style>
  /* As large as fits in its share of the container. */
  .view {
    position: relative;
    width: min(100cqw / var(--views) - 2px, 100cqh * var(--aspect));
    aspect-ratio: var(--aspect);
    overflow: hidden;
    background: var(--sheet);
  }

  /* Dims the photo, so that highlighted rows stand out. */
  .veil {
    position: absolute;
    inset: 0;
    background: rgb(0 0 0 / 50%);
  }

  canvas {
    position: absolute;
    width: 100%;
    height: 100%;
  }
</style>
