<!-- The patch round one end of a row, enlarged. -->
<script lang="ts">
  import type { PhotoReference } from "../../core/document/document.ts";
  import { pointOf, type View } from "../../core/document/views.ts";
  import type { EditedPair } from "../state/edited-pair.svelte.ts";
  import Drawing from "./Drawing.svelte";
  import Photo from "./Photo.svelte";
  import { Projection } from "./projection.ts";
  import RowHighlight from "./RowHighlight.svelte";

  interface Props {
    pair: EditedPair;
    row: number;
    view: View;
    photo: PhotoReference;
  }

  const { pair, row, view, photo }: Props = $props();

  const PANE = { left: 0, top: 0, width: 104, height: 104 };

  /** The patch's side: a share of the photo's longer one, but at least so many pixels. */
  const PATCH_SHARE = 1 / 30;
  const LEAST_PATCH = 32;

  const patch = $derived(Math.max(LEAST_PATCH, PATCH_SHARE * Math.max(photo.width, photo.height)));
  const projection = $derived(
    new Projection(PANE, pointOf(pair.document.points, row, view), PANE.width / patch),
  );
</script>

<div class="loupe" style:width="{PANE.width}px" style:height="{PANE.height}px">
  <Photo {photo} {projection} />
  <Drawing box={PANE}><RowHighlight {pair} {row} {view} {projection} /></Drawing>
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
