<!-- The patch around one point of a match, enlarged. -->
<script lang="ts">
  import type { PhotoReference } from "../../core/project/document.ts";
  import { pointOf, type View } from "../../core/geometry/views.ts";
  import type { EditedPair } from "../state/edited-pair.svelte.ts";
  import Drawing from "./Drawing.svelte";
  import { crosshair } from "./paths.ts";
  import Photo from "./Photo.svelte";
  import { centreOf, Projection } from "../state/projection.ts";
  import RowHighlight from "./RowHighlight.svelte";
  import EdgedPath from "./EdgedPath.svelte";

  interface Props {
    pair: EditedPair;
    row: number;
    view: View;
    photo: PhotoReference;
    /** In CSS pixels. */
    side: number;
  }

  const { pair, row, view, photo, side }: Props = $props();

  /** The patch's side: a share of the photo's longer one, but at least so many pixels. */
  const PATCH_SHARE = 1 / 30;
  const MIN_PATCH = 32;

  const pane = $derived({ left: 0, top: 0, width: side, height: side });
  const patch = $derived(Math.max(MIN_PATCH, PATCH_SHARE * Math.max(photo.width, photo.height)));
  /** The loupe follows a point that is being dragged, to show where it would land. */
  const dragged = $derived(pair.pointing.dragged?.view === view ? pair.pointing.dragged : null);
  const centre = $derived(dragged?.point ?? pointOf(pair.document.points, row, view));
  const projection = $derived(new Projection(pane, centre, side / patch));
</script>

<div class="loupe" style:width="{side}px" style:height="{side}px">
  <Photo {photo} {projection} />
  <Drawing box={pane}>
    <RowHighlight {pair} {row} {view} {projection} />
    {#if dragged}<EdgedPath kind="landing" path={crosshair(centreOf(pane), 3, 12)} />{/if}
  </Drawing>
</div>

<style>
  .loupe {
    position: relative;
    flex: none;
    overflow: hidden;
    border-radius: 6px;
    background: var(--sheet);
  }
</style>
