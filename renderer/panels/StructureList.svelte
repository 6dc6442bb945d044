<script lang="ts">
  import Eye from "@lucide/svelte/icons/eye";
  import EyeOff from "@lucide/svelte/icons/eye-off";
  import Focus from "@lucide/svelte/icons/focus";
  import Restore from "@lucide/svelte/icons/rotate-ccw";
  import TriangleAlert from "@lucide/svelte/icons/triangle-alert";
  import X from "@lucide/svelte/icons/x";
  import { counted, rowNoun, whole } from "../../core/counting.ts";
  import { OFF_PLANE, OUTLIER } from "../../core/project/document.ts";
  import { whyUndetermined } from "../../core/project/model-wording.ts";
  import { colourOf, nameOf } from "../../core/project/palette.ts";
  import { rowsLabelled } from "../../core/project/rows.ts";
  import { rowsToRestore } from "../../core/project/structure-edits.ts";
  import { actionById } from "../actions/actions.ts";
  import { roveFocus } from "../controls/roving-focus.ts";
  import Swatch from "../controls/Swatch.svelte";
  import { forget, restore } from "../operations/structures.ts";
  import type { EditedPair } from "../state/edited-pair.svelte.ts";
  import { layout } from "../state/layout.svelte.ts";
  import { modeOf } from "../state/selection.svelte.ts";
  import { MODEL_SYMBOLS } from "../wording.ts";

  const { pair }: { pair: EditedPair } = $props();

  const OFF_PLANE_TIP = "Correct matches that lie on none of the planes. Their label is 0";

  const { legend, selection, pointing } = $derived(pair);
  const { model, absentStructures } = $derived(pair.document);
  const rowsOf = (label: number): Int32Array => rowsLabelled(legend.labels, label);

  function choose(label: number, event: MouseEvent): void {
    const mode = modeOf(event);
    selection.pick(rowsOf(label), mode);
    if (mode !== "subtract") selection.label = Math.max(label, OUTLIER);
  }
</script>

<!-- svelte-ignore a11y_no_noninteractive_element_interactions -->
<ul
  aria-label="Structures"
  bind:this={layout.structureList}
  onkeydown={(event) => roveFocus(event, ".main")}
  onpointerleave={() => (pointing.spotlight = null)}
>
  {#each legend.entries as entry (entry.label)}
    {@const { label, name, size, fitted, kind, isUndetermined } = entry}
    {@const isHidden = legend.hidden.has(label)}
    <li
      class="choice"
      class:hidden={isHidden}
      aria-current={label === pair.structure?.label}
      onpointerenter={() => (pointing.spotlight = isHidden ? null : rowsOf(label))}
    >
      <button
        class="row grow main"
        onclick={(event) => choose(label, event)}
        ondblclick={() => actionById("rename").run()}
      >
        <kbd>{entry.numeral}</kbd>
        <Swatch {entry} />
        <span class="clipped name" data-tip={label === OFF_PLANE ? OFF_PLANE_TIP : undefined}>
          {name}
        </span>
        {#if kind === "non-rigid"}
          <span class="kind muted">not rigid</span>
        {:else if isUndetermined}
          <span
            class="row"
            role="img"
            aria-label="Not determined"
            data-tip="{MODEL_SYMBOLS[model]} is not determined: {whyUndetermined(model, fitted)}"
          >
            <TriangleAlert size={13} color="var(--warning)" />
          </span>
        {/if}
        <span class="size muted number">{whole(size)}</span>
      </button>
      <button
        class="quiet small"
        aria-label="Show {name} alone"
        aria-pressed={legend.isSolo(label)}
        data-tip="Show alone"
        onclick={() => legend.toggleSolo(label)}
      >
        <Focus size={14} />
      </button>
      <button
        class="quiet small eye"
        aria-label="{isHidden ? 'Show' : 'Hide'} {name}"
        data-tip={isHidden ? "Show" : "Hide"}
        onclick={() => legend.toggle(label)}
      >
        {#if isHidden}<EyeOff size={14} />{:else}<Eye size={14} />{/if}
      </button>
    </li>
  {/each}
</ul>
{#if absentStructures.length > 0}
  <ul class="absent" aria-label="Not in this fit">
    <li
      class="muted"
      data-tip="Each comes back, with its name and strokes, when a fit finds it again"
    >
      Not in this fit
    </li>
    {#each absentStructures as absent (absent.id)}
      {@const name = nameOf(absent.model, absent)}
      {@const rows = rowsToRestore(pair.document, absent)}
      <li
        class="row"
        onpointerenter={() => (pointing.spotlight = rows)}
        onpointerleave={() => (pointing.spotlight = null)}
      >
        <Swatch entry={{ label: absent.label, colour: colourOf(absent) }} />
        <span class="grow clipped">{name}</span>
        <button
          class="quiet small"
          aria-label="Restore {name}"
          data-tip="Make its {counted(rows.length, rowNoun(pair.document))} a structure again"
          disabled={rows.length === 0}
          onclick={() => restore(pair, absent)}
        >
          <Restore size={14} />
        </button>
        <button
          class="quiet small"
          aria-label="Forget {name}"
          data-tip="Forget"
          onclick={() => forget(pair, absent)}
        >
          <X size={14} />
        </button>
      </li>
    {/each}
  </ul>
{/if}

<style>
  ul {
    max-height: 38vh;
    padding: 6px;
    overflow-y: auto;
  }

  li {
    gap: 0;
    min-height: 28px;
    padding: 0 2px 0 0;
  }

  .main {
    height: 28px;
    padding: 0 6px;
    border-radius: inherit;
  }

  .absent {
    max-height: 20vh;
    padding-top: 0;
    font-size: 12px;
  }

  .absent li {
    display: flex;
    gap: 6px;
    align-items: center;
    min-height: 24px;
    padding-left: 6px;
  }

  .hidden .name {
    color: var(--muted);
  }

  .kind {
    flex: none;
    font-size: 11px;
  }

  .size {
    margin-left: auto;
  }

  .quiet {
    padding: 0;
  }

  li:not(:hover, :focus-within, .hidden) .quiet:not([aria-pressed="true"]) {
    opacity: 0.35;
  }
</style>
