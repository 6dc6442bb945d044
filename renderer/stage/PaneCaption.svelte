<!-- In a pane's corner: the photo's name, or a way to give the pane a photo. -->
<script lang="ts">
  import ImageIcon from "@lucide/svelte/icons/image";
  import type { View } from "../../core/document/views.ts";
  import { choosePhoto } from "../operations/photos.ts";
  import type { EditedPair } from "../state/edited-pair.svelte.ts";

  const { pair, view }: { pair: EditedPair; view: View } = $props();

  const { left, top, width } = $derived(pair.viewport.projections[view].pane);
  const photo = $derived(pair.document.photos[view]);
  const { dimension } = $derived(pair.document.points);
</script>

<div class="caption" style:left="{left}px" style:top="{top}px" style:max-width="{width}px">
  {#if dimension > 4}
    <span class="clipped">Frame {view === 0 ? 1 : dimension / 2}</span>
  {:else if photo}
    <span class="clipped">{photo.name}</span>
  {/if}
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
    padding: 8px;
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
