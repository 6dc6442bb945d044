<!-- Two places for photos. The first shows its photo while it waits for the second. -->
<script lang="ts">
  import ImagePlus from "@lucide/svelte/icons/image-plus";
  import X from "@lucide/svelte/icons/x";
  import { photoUrl } from "../api/client.ts";
  import { chooseAndOpen } from "../operations/opening.ts";
  import { workspace } from "../state/workspace.svelte.ts";

  /** In pixels; sharp on a HiDPI screen. */
  const PREVIEW_SIDE = 320;

  const photo = $derived(workspace.firstPhoto?.photo);
</script>

{#snippet emptySlot(which: string)}
  <button class="slot" onclick={() => chooseAndOpen("photo")}>
    <ImagePlus size={22} />{which} photo
  </button>
{/snippet}

<div class="row">
  {#if photo}
    <div class="slot">
      <img src={photoUrl(photo.sha256, PREVIEW_SIDE)} alt={photo.name} />
      <button
        class="button small"
        aria-label="Remove {photo.name}"
        onclick={() => (workspace.firstPhoto = null)}
      >
        <X size={14} />
      </button>
    </div>
  {:else}
    {@render emptySlot("First")}
  {/if}
  {@render emptySlot("Second")}
</div>

<style>
  .row {
    flex: none;
    gap: 8px;
  }

  .slot {
    position: relative;
    display: flex;
    flex-direction: column;
    align-items: center;
    justify-content: center;
    gap: 8px;
    width: 116px;
    height: 116px;
    overflow: hidden;
    border-radius: 10px;
    background: var(--sunken);
    color: var(--muted);
    font-size: 12px;
  }

  button.slot:hover {
    color: var(--accent);
    cursor: pointer;
  }

  img {
    width: 100%;
    height: 100%;
    object-fit: cover;
  }

  .button {
    position: absolute;
    top: 4px;
    right: 4px;
    padding: 0;
  }
</style>
