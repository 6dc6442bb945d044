<!-- Both labels of a row that differs from the reference, as buttons that choose between them. -->
<script lang="ts">
  import { OUTLIER } from "../../core/project/document.ts";
  import { actionById } from "../actions/actions.ts";
  import { shownKey } from "../actions/keys.ts";
  import Swatch from "../controls/Swatch.svelte";
  import type { EditedPair } from "../state/edited-pair.svelte.ts";
  import { referenceName } from "../wording.ts";

  const { pair, row }: { pair: EditedPair; row: number } = $props();

  const sides = $derived.by(() => {
    const { document, comparison, legend, history } = pair;
    if (!document.reference || !comparison) return [];
    const mine = legend.of(document.labels[row]);
    const theirs = legend.ofReference(document.reference[row], comparison.pairing);
    return [
      { action: actionById("keep-mine"), verb: "Keep", whose: "mine", entry: mine },
      {
        action: actionById("take-theirs"),
        verb: "Take theirs:",
        whose: referenceName(history),
        entry: theirs,
      },
    ];
  });
</script>

{#each sides as { action, verb, whose, entry } (action.id)}
  <button class="button" data-tip={action.label} onclick={() => action.run()}>
    <span class="words">
      <small class="muted clipped">{verb} {whose}</small>
      <span class="row">
        <Swatch {entry} size={14} />
        <span class="clipped">{entry.label === OUTLIER ? "Outlier" : entry.name}</span>
      </span>
    </span>
    <kbd>{shownKey(action.keys?.[0] ?? "")}</kbd>
  </button>
{/each}

<style>
  /* A fixed width keeps each under the pointer from one row to the next. */
  button {
    height: 36px;
    margin-left: 2px;
    padding: 0 8px;
    background-color: var(--panel);
  }

  .words {
    display: grid;
    width: 88px;
    line-height: 15px;
  }

  button + button .words {
    width: 140px;
  }

  small {
    font-size: 11px;
    font-weight: 400;
  }

  .row {
    gap: 4px;
  }

  kbd {
    color: var(--text);
    font-size: 15px;
    font-weight: 700;
  }
</style>
