<!-- The small picture of a demo or of a folder's pair, or an icon if it has none. -->
<script lang="ts">
  import Scatter from "@lucide/svelte/icons/chart-scatter";
  import { thumbnailUrl } from "../api/client.ts";
  import { connection } from "../api/connection.svelte.ts";

  interface Props {
    id: string;
    stamp?: string;
    /** Leaves the place empty for now. */
    isDeferred?: boolean;
  }

  const { id, stamp, isDeferred = false }: Props = $props();

  const src = $derived(thumbnailUrl(id, stamp));
  /** The request that failed. It is made again for another picture, or when the server is back. */
  let failed = $state("");
  const request = $derived(`${src} ${connection.reconnections}`);
</script>

<span class="thumbnail">
  {#if failed === request}
    <Scatter size={20} />
  {:else if !isDeferred}
    <img {src} alt="" loading="lazy" onerror={() => (failed = request)} />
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
