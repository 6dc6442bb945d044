<!-- One view under the markers: its photo or plain canvas, any warp, and the structures' shapes. -->
<script lang="ts">
  import { DIMMING } from "../../core/project/palette.ts";
  import type { Point, View } from "../../core/geometry/views.ts";
  import { EditedClip } from "../state/clip/edited-clip.svelte.ts";
  import type { EditedPair } from "../state/edited-pair.svelte.ts";
  import { preferences } from "../state/preferences.svelte.ts";
  import Drawing from "./Drawing.svelte";
  import Epipolar from "./Epipolar.svelte";
  import { shownFundamental, warpOf } from "./layers.ts";
  import IgnoredLayer from "./IgnoredLayer.svelte";
  import MaskLayer from "./MaskLayer.svelte";
  import { polygon } from "./paths.ts";
  import Photo from "./Photo.svelte";
  import { overlapOf, type ScreenPoint } from "../state/projection.ts";
  import Shapes from "./Shapes.svelte";

  const { pair, view }: { pair: EditedPair; view: View } = $props();

  const DIM = `brightness(${DIMMING.brightness}) saturate(${DIMMING.saturation})`;

  const projection = $derived(pair.viewport.projections[view]);
  const { pane } = $derived(projection);
  const sheet = $derived(projection.boxOnScreen(pair.viewport.frames[view]));
  const photo = $derived(pair.photoIn(view));
  const warp = $derived(view === 1 ? warpOf(pair) : null);
  const { structure } = $derived(pair);
  const fundamental = $derived(shownFundamental(pair));
  /** A pixel in from the edges, where the two photos of a warp are rounded differently. */
  const withinSheet = $derived(
    `xywh(${sheet.left - pane.left + 1}px ${sheet.top - pane.top + 1}px ${sheet.width - 2}px ${sheet.height - 2}px)`,
  );
  const visible = $derived(overlapOf(pane, sheet));
  const withinMask = $derived.by(() => {
    const inPane = (point: Point): ScreenPoint => {
      const { x, y } = projection.toScreen(point);
      return { x: x - pane.left, y: y - pane.top };
    };
    const path = warp?.within?.map((ring) => polygon(ring.map(inPane))).join("");
    return path && `path(evenodd, "${path}")`;
  });

  /** For a photo that was there when the pair was opened, and can no longer be read. */
  function losePhoto(): void {
    const name = pair.document.photos[view]?.name;
    const remedy =
      pair instanceof EditedClip ? "restore it, and open the clip again" : "relink it to see it";
    const message = `The photo ${name} cannot be read. The labels are intact: ${remedy}.`;
    pair.photoProblems = [...pair.photoProblems, { view, kind: "missing", message }];
  }
</script>

<div
  class="pane"
  style:left="{pane.left}px"
  style:top="{pane.top}px"
  style:width="{pane.width}px"
  style:height="{pane.height}px"
>
  <div
    class="sheet"
    style:left="{sheet.left - pane.left}px"
    style:top="{sheet.top - pane.top}px"
    style:width="{sheet.width}px"
    style:height="{sheet.height}px"
  ></div>
  <div
    class="photos"
    style:filter={preferences.dimmed && !warp ? DIM : null}
    style:clip-path={warp && withinSheet}
  >
    {#if photo}
      <Photo {photo} {projection} onerror={losePhoto} />
    {/if}
    {#if warp}
      <div class="warp {warp.mode}" style:clip-path={withinMask}>
        <Photo photo={warp.photo} {projection} homography={warp.homography} />
      </div>
    {/if}
  </div>
</div>

{#if photo}
  <IgnoredLayer {pair} {view} box={visible} />
{/if}
{#if pair.masks.areInUse}
  <Drawing box={visible}>
    <MaskLayer {pair} {view} isWarped={!!warp} />
  </Drawing>
{:else if preferences.outlines}
  <Drawing box={pair.document.model === "line" ? visible : pane}>
    <Shapes {pair} {view} isWarped={!!warp} />
  </Drawing>
{/if}
{#if structure && fundamental}
  <Drawing box={pane}>
    <Epipolar {pair} {view} {structure} {fundamental} />
  </Drawing>
{/if}

<style>
  .pane {
    position: absolute;
    overflow: hidden;
    isolation: isolate;
    background: var(--stage);
  }

  .sheet {
    position: absolute;
    background: var(--sheet);
  }

  .photos,
  .warp {
    position: absolute;
    inset: 0;
  }

  .blend {
    opacity: 0.5;
  }

  .difference {
    mix-blend-mode: difference;
  }

  .flicker {
    animation: flicker 0.8s step-end infinite;
  }

  @keyframes flicker {
    50% {
      opacity: 0;
    }
  }
</style>
