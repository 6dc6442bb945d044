<!-- One button for each label, which gives it to the selection. -->
<script lang="ts">
  import Swatch from "../controls/Swatch.svelte";
  import { assign } from "../operations/labelling.ts";
  import type { EditedPair } from "../state/edited-pair.svelte.ts";

  const { pair }: { pair: EditedPair } = $props();

  const { single } = $derived(pair.selection);
</script>

<div class="row" role="group" aria-label="Assign a label">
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
      <Swatch {entry} size={14} />{entry.label}
    </button>
  {/each}
</div>

<style>
  div {
    flex-wrap: wrap;
    gap: 0;
    max-height: 112px;
    overflow-y: auto;
  }

  button {
    gap: 3px;
  }

  /* They get a line of their own, under the bar's other buttons. */
  @container editor (width < 680px) {
    div {
      flex-basis: 100%;
      justify-content: center;
      order: 1;
      max-height: 56px;
    }

    div + :global(.divider) {
      display: none;
    }
  }
</style>
