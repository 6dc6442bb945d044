<!-- The options of the tools that correct masks. -->
<script lang="ts">
  import Plus from "@lucide/svelte/icons/plus";
  import { OUTLIER } from "../../core/project/document.ts";
  import { freeLabel } from "../../core/project/label-edits.ts";
  import ActionButton from "../actions/ActionButton.svelte";
  import Swatch from "../controls/Swatch.svelte";
  import { EditedClip } from "../state/clip/edited-clip.svelte.ts";
  import type { EditedPair } from "../state/edited-pair.svelte.ts";
  import { paintLabel, structureMaker } from "../tools/mask-tools.ts";
  import type { Tool } from "../tools/tool.ts";
  import Bar from "./Bar.svelte";
  import BrushSize from "./BrushSize.svelte";

  const { pair, tool }: { pair: EditedPair; tool: Tool } = $props();

  const isClip = $derived(pair instanceof EditedClip);
  const current = $derived(paintLabel(pair));
  const isNew = $derived(pair.legend.of(current).label !== current);
  const free = $derived(isNew ? current : freeLabel(pair.document));

  $effect(() => pair.masks.rehearse());
</script>

<Bar label="Mask tools" lead={tool === structureMaker ? "New structure" : "Paint"}>
  {#if tool === structureMaker}
    <span class="muted">Click a thing, or drag a box around it</span>
  {:else}
    <div class="row" style:--count={pair.legend.assignable.length + 1}>
      {#each pair.legend.assignable as entry (entry.label)}
        {@const { label } = entry}
        {@const name = label === OUTLIER ? "None" : entry.name}
        <button
          class="quiet number"
          aria-label="{label}: paint {name}"
          aria-pressed={label === current}
          data-tip={label === OUTLIER ? "No structure lies here" : name}
          data-key={label < 10 ? label : undefined}
          onclick={() => (pair.selection.label = label)}
        >
          {#if label === OUTLIER}None{:else}<Swatch {entry} size={14} />{entry.numeral}{/if}
        </button>
      {/each}
      <button
        class="quiet number"
        aria-label="{free}: paint a new structure"
        aria-pressed={isNew}
        data-tip="A new structure"
        data-key={free < 10 ? free : undefined}
        onclick={() => (pair.selection.label = free)}
      >
        <Plus size={14} />{free}
      </button>
    </div>
  {/if}
  {#if tool.size}
    <span class="divider"></span>
    <BrushSize />
  {/if}
  <span class="divider"></span>
  {#if !isClip}<ActionButton id="freeze-masks">Freeze</ActionButton>{/if}
  <ActionButton id="open-masks">Open…</ActionButton>
  {#if !isClip}<ActionButton id="clear-strokes">Clear strokes</ActionButton>{/if}
</Bar>

<style>
  /* Many labels scroll sideways, so that the bar keeps to one line. */
  div {
    flex: 1 1 0;
    gap: 0;
    min-width: calc(min(var(--count), 4) * 40px);
    max-width: max-content;
    overflow-x: auto;
  }

  span.muted {
    padding: 0 6px;
  }

  button {
    gap: 3px;
  }
</style>
