<!-- One button for each label, which gives it to the selection. -->
<script lang="ts">
  import Swatch from "../controls/Swatch.svelte";
  import { assign } from "../operations/labelling.ts";
  import type { EditedPair } from "../state/edited-pair.svelte.ts";

  const { pair }: { pair: EditedPair } = $props();

  const { single } = $derived(pair.selection);
</script>

<div
  class="row"
  role="group"
  aria-label="Assign a label"
  style:--count={pair.legend.assignable.length}
>
  {#each pair.legend.assignable as entry (entry.label)}
    <button
      class="quiet number"
      aria-label="{entry.label}: assign to {entry.name}"
      aria-pressed={single === null ? null : pair.document.labels[single] === entry.label}
      data-tip="Assign to {entry.name}"
      data-key={entry.label < 10 ? entry.label : undefined}
      disabled={pair.selection.isEmpty}
      onclick={() => assign(pair, entry.label)}
    >
      <Swatch {entry} size={14} />{entry.numeral}
    </button>
  {/each}
</div>

<style>
  /* Many labels scroll sideways, so that the bar keeps to one line. */
  div {
    flex: 1 1 0;
    gap: 0;
    min-width: calc(min(var(--count), 4) * 40px);
    max-width: max-content;
    overflow-x: auto;
  }

  button {
    gap: 3px;
  }
</style>
