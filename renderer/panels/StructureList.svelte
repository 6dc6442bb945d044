<script lang="ts">
  import Eye from "@lucide/svelte/icons/eye";
  import EyeOff from "@lucide/svelte/icons/eye-off";
  import Focus from "@lucide/svelte/icons/focus";
  import TriangleAlert from "@lucide/svelte/icons/triangle-alert";
  import { whole } from "../../core/counting.ts";
  import { whyUndetermined } from "../../core/project/model-wording.ts";
  import { rowsLabelled } from "../../core/project/rows.ts";
  import { actionById } from "../actions/actions.ts";
  import { roveFocus } from "../controls/roving-focus.ts";
  import Swatch from "../controls/Swatch.svelte";
  import type { EditedPair } from "../state/edited-pair.svelte.ts";
  import { layout } from "../state/layout.svelte.ts";
  import { modeOf } from "../state/selection.svelte.ts";
  import { MODEL_SYMBOLS } from "../wording.ts";

  const { pair }: { pair: EditedPair } = $props();

  const { legend, selection, pointing } = $derived(pair);
  const { model } = $derived(pair.document);
  const rowsOf = (label: number): Int32Array => rowsLabelled(pair.document.labels, label);

  function choose(label: number, event: MouseEvent): void {
    const mode = modeOf(event);
    selection.pick(rowsOf(label), mode);
    if (mode !== "subtract") selection.label = label;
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
    {@const { label, name, size, fitted } = entry}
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
        <kbd>{label}</kbd>
        <Swatch {entry} />
        <span class="clipped name">{name}</span>
        {#if fitted?.degeneracy}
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

  .hidden .name {
    color: var(--muted);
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
