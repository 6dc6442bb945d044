<!-- A scene's markers and lines, on one canvas over both panes. It is drawn at most once a frame. -->
<script lang="ts">
  import { devicePixelRatio } from "svelte/reactivity/window";
  import type { EditedPair } from "../state/edited-pair.svelte.ts";
  import { preferences } from "../state/preferences.svelte.ts";
  import { drawLines, drawVectors } from "./draw-links.ts";
  import { restyledRows, type Scene } from "./scene.ts";
  import { stampMarkers } from "./stamp-markers.ts";
  import { linksOf, warpOf } from "./layers.ts";

  /** `opacity` is that of the markers. */
  const { pair, scene, opacity }: { pair: EditedPair; scene: Scene; opacity: number } = $props();

  const isWarping = $derived(warpOf(pair) !== null);
  const ratio = $derived(devicePixelRatio.current ?? 1);
  const width = $derived(Math.max(1, Math.round(pair.viewport.size.width * ratio)));
  const height = $derived(Math.max(1, Math.round(pair.viewport.size.height * ratio)));
  const image = $derived(new ImageData(width, height));

  /** What the image holds. While the view stands still, only what an edit changes is drawn again. */
  let drawn: { scene: Scene; image: ImageData; viewKey: string } | null = null;

  function paint(canvas: HTMLCanvasElement): (() => void) | undefined {
    const context = canvas.getContext("2d");
    if (!context) return undefined;
    const { projections, frames, shown: onStage } = pair.viewport;
    const [shown, surface] = [scene, { image, ratio }];
    // Markers would hide the very thing that a warp shows.
    const views = onStage.filter((view) => opacity > 0 && !(isWarping && view === 1));
    const [links, markerOpacity, { thinned }] = [linksOf(pair), opacity, preferences];

    const frame = requestAnimationFrame(() => {
      if (canvas.width !== width || canvas.height !== height)
        Object.assign(canvas, { width, height });
      const viewKey = JSON.stringify([surface.ratio, views, projections, frames, thinned]);
      const before = drawn?.image === surface.image && drawn.viewKey === viewKey ? drawn : null;
      const restyled = before && restyledRows(before.scene, shown);
      drawn = { scene: shown, image: surface.image, viewKey };
      if (!restyled) surface.image.data.fill(0);
      for (const view of views) {
        const place = { projection: projections[view], frame: frames[view], thinned };
        stampMarkers(surface, shown, view, place, restyled);
      }
      context.putImageData(surface.image, 0, 0);
      context.setTransform(ratio, 0, 0, ratio, 0, 0);
      if (markerOpacity < 1) {
        context.globalCompositeOperation = "destination-in";
        context.globalAlpha = markerOpacity;
        context.fillRect(0, 0, width / ratio, height / ratio);
      }
      context.globalCompositeOperation = "destination-over";
      if (links?.kind === "lines") drawLines(context, shown, projections, links.opacity);
      if (links?.kind !== "vectors") return;
      for (const view of onStage)
        drawVectors(context, shown, projections[view], view, links.opacity);
    });
    return () => cancelAnimationFrame(frame);
  }
</script>

<canvas {@attach paint}></canvas>

<style>
  canvas {
    position: absolute;
    inset: 0;
    width: 100%;
    height: 100%;
  }
</style>
