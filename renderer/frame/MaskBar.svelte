<!-- The mask brush's options. -->
<script lang="ts">
  import { OUTLIER } from "../../core/project/document.ts";
  import ActionButton from "../actions/ActionButton.svelte";
  import BrushSize from "./BrushSize.svelte";
  import Swatch from "../controls/Swatch.svelte";
  import type { EditedPair } from "../state/edited-pair.svelte.ts";
  import { paintLabel } from "../tools/painting.ts";
  import Bar from "./Bar.svelte";

  const { pair }: { pair: EditedPair } = $props();
</script>

<Bar label="Mask brush" lead="Paint">
  <div class="row">
    {#each pair.legend.assignable as entry (entry.label)}
      {@const { label } = entry}
      {@const name = label === OUTLIER ? "None" : entry.name}
      <button
        class="quiet number"
        aria-label="{label}: paint {name}"
        aria-pressed={label === paintLabel(pair)}
        data-tip={label === OUTLIER ? "No structure lies here" : name}
        data-key={label < 10 ? label : undefined}
        onclick={() => (pair.selection.label = label)}
      >
        {#if label === OUTLIER}None{:else}<Swatch {entry} size={14} />{label}{/if}
      </button>
    {/each}
  </div>
  <span class="divider"></span>
  <BrushSize />
  <span class="divider"></span>
  <ActionButton id="clear-strokes">Clear strokes</ActionButton>
</Bar>

<style>
  div {
    flex-wrap: wrap;
    gap: 0;
    max-height: 84px;
    overflow-y: auto;
  }

  button {
    gap: 3px;
  }
</style>
