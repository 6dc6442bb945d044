<!-- Over a photo's corner, or in its pane's: the photo's name, or a way to give the pane a photo. -->
<script lang="ts">
  import ImageIcon from "@lucide/svelte/icons/image";
  import type { View } from "../../core/geometry/views.ts";
  import { hasGaps } from "../../core/points.ts";
  import { actionById } from "../actions/actions.ts";
  import { shownKey } from "../actions/keys.ts";
  import { choosePhoto } from "../operations/photos.ts";
  import { EditedClip } from "../state/clip/edited-clip.svelte.ts";
  import type { EditedPair } from "../state/edited-pair.svelte.ts";

  const { pair, view }: { pair: EditedPair; view: View } = $props();

  /** In CSS pixels. */
  const HEIGHT = 34;
  /** In CSS pixels. In so much room beside the photo, a name is cut short and does not cover it. */
  const MIN_GUTTER = 110;

  const projection = $derived(pair.viewport.projections[view]);
  const { pane } = $derived(projection);
  const sheet = $derived(projection.boxOnScreen(pair.viewport.frames[view]));
  const hasRoom = $derived(pair.viewport.zoomOf(view) === 1 && sheet.top - HEIGHT >= pane.top);
  const left = $derived(hasRoom ? Math.max(pane.left, sheet.left - 8) : pane.left);
  const top = $derived(hasRoom ? sheet.top - HEIGHT : pane.top);
  const gutter = $derived(sheet.left - pane.left);
  const isInGutter = $derived(!hasRoom && gutter >= MIN_GUTTER && !!pair.document.photos[view]);
  const isFlipped = $derived(pair.viewport.shown.length < pair.viewport.views.length);
  const flip = actionById("flip");
  const photo = $derived(pair.document.photos[view]);
  const { dimension } = $derived(pair.document.points);
</script>

<div
  class="caption"
  style:left="{left}px"
  style:top="{top}px"
  style:height="{HEIGHT}px"
  style:max-width="{isInGutter ? gutter : pane.left + pane.width - left}px"
>
  {#if isFlipped}
    <button
      class="button small"
      aria-label="Photo {view + 1} of 2: flip"
      data-tip={flip.label}
      data-key={shownKey(flip.keys?.[0] ?? "")}
      onclick={() => flip.run()}
    >
      {pair instanceof EditedClip ? `Frame ${pair.numberIn(view)}` : `${view + 1} of 2`}
    </button>
  {/if}
  {#if hasGaps(pair.document.points)}
    <span class="clipped">Where each track is {view === 0 ? "first" : "last"} seen</span>
  {:else if dimension > 4}
    <span class="clipped">Frame {view === 0 ? 1 : dimension / 2}</span>
  {:else if photo}
    <span class="clipped">{photo.name}</span>
  {/if}
  {#if pair.document.frozenMasks[view] && !(pair instanceof EditedClip)}<span class="clipped">
      Mask frozen
    </span>{/if}
  {#if !photo && dimension > 2}
    <button class="button small" onclick={() => choosePhoto(pair, view)}>
      <ImageIcon size={14} /> Attach the {view === 0 ? "first" : "second"} photo…
    </button>
  {/if}
</div>

<style>
  .caption {
    position: absolute;
    display: flex;
    align-items: center;
    gap: 6px;
    padding: 4px 8px 0;
    pointer-events: none;
  }

  span {
    padding: 2px 7px;
    border-radius: 5px;
    background: var(--stage);
    color: var(--muted);
    font-size: 11px;
  }

  button {
    pointer-events: auto;
  }
</style>
