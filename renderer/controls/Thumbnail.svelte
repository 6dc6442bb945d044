<!-- The small picture of a demo or of a folder's pair, or an icon if it has none. -->
<script lang="ts">
  import Scatter from "@lucide/svelte/icons/chart-scatter";
  import { thumbnailUrl } from "../api/client.ts";

  const { id }: { id: string } = $props();

  let isMissing = $state(false);
</script>

<span class="thumbnail">
  {#if isMissing}
    <Scatter size={20} />
  {:else}
    <img src={thumbnailUrl(id)} alt="" loading="lazy" onerror={() => (isMissing = true)} />
  {/if}
</span>

<style>
  .thumbnail {
    display: grid;
    flex: none;
    place-items: center;
    width: var(--width, 100%);
    aspect-ratio: 4 / 3;
    overflow: hidden;
    border-radius: 5px;
    background: var(--sunken);
    color: var(--muted);
  }

  img {
    width: 100%;
    aspect-ratio: inherit;
    object-fit: var(--fit, cover);
  }
</style>
