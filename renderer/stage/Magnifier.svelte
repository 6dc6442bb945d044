<!-- The photo around a point that is being placed or dragged, enlarged beside the pointer. -->
<script lang="ts">
  import type { PhotoReference } from "../../core/project/document.ts";
  import { otherView } from "../../core/geometry/views.ts";
  import type { EditedPair } from "../state/edited-pair.svelte.ts";
  import type { PhotoPoint } from "../state/pointing.svelte.ts";
  import Drawing from "./Drawing.svelte";
  import { circle, crosshair } from "./paths.ts";
  import Photo from "./Photo.svelte";
  import { centreOf, Projection } from "../state/projection.ts";
  import EdgedPath from "./EdgedPath.svelte";

  const { pair, place, photo }: { pair: EditedPair; place: PhotoPoint; photo: PhotoReference } =
    $props();

  /** In CSS pixels: its side, and its distance from the point. */
  const SIDE = 128;
  const GAP = 20;
  const PANE = { left: 0, top: 0, width: SIDE, height: SIDE };

  /** Over the view's own scale, but never less than two CSS pixels for each of the photo's. */
  const ENLARGEMENT = 4;
  const MIN_SCALE = 2;

  const outer = $derived(pair.viewport.projections[place.view]);
  const projection = $derived(
    new Projection(PANE, place.point, Math.max(MIN_SCALE, ENLARGEMENT * outer.scale)),
  );
  /** Above the point and to its right, unless the stage ends there. */
  const { left, top } = $derived.by(() => {
    const { x, y } = outer.toScreen(place.point);
    return {
      left: x + GAP + SIDE <= pair.viewport.size.width ? x + GAP : x - GAP - SIDE,
      top: y >= GAP + SIDE ? y - GAP - SIDE : y + GAP,
    };
  });
  const { pending } = $derived(pair.pointing);
</script>

<div
  class="floating"
  role="img"
  aria-label="Magnifier"
  style:left="{left}px"
  style:top="{top}px"
  style:width="{SIDE}px"
  style:height="{SIDE}px"
>
  <Photo {photo} {projection} />
  <Drawing box={PANE}>
    {#if pending?.prediction && pending.view === otherView(place.view)}
      <EdgedPath
        kind="expected"
        path={circle(projection.toScreen(pending.prediction.point), 9)}
        dashed
      />
    {/if}
    <EdgedPath kind="aim" path={crosshair(centreOf(PANE), 3, 14)} width={1} />
  </Drawing>
</div>

<style>
  div {
    position: absolute;
    box-sizing: content-box;
    overflow: hidden;
    background: var(--sheet);
    pointer-events: none;
  }
</style>
