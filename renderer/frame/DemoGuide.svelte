<!-- What to look at in a demo. It is not shown for other pairs. -->
<script lang="ts">
  import Lightbulb from "@lucide/svelte/icons/lightbulb";
  import X from "@lucide/svelte/icons/x";
  import type { EditedPair } from "../state/edited-pair.svelte.ts";

  const { pair }: { pair: EditedPair } = $props();

  let dismissed = $state.raw<EditedPair | null>(null);
  const guide = $derived(pair.origin.demo?.guide);
</script>

{#if guide && dismissed !== pair}
  <div class="row" role="note" aria-label="What to look at">
    <Lightbulb size={16} color="var(--accent)" />
    <p class="grow">{guide}</p>
    <button class="quiet small" aria-label="Close the guide" onclick={() => (dismissed = pair)}>
      <X size={14} />
    </button>
  </div>
{/if}

<style>
  div {
    gap: 8px;
    padding: 7px 8px 7px 12px;
    border-bottom: 1px solid var(--line);
  }

  div > :global(svg) {
    flex: none;
  }
</style>
