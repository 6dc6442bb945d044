<script lang="ts">
  import { whole } from "../../core/counting.ts";
  import ActionButton from "../actions/ActionButton.svelte";
  import type { EditedPair } from "../state/edited-pair.svelte.ts";
  import { toolbox } from "../tools/tools.svelte.ts";
  import { listed } from "../wording.ts";
  import Bar from "./Bar.svelte";
  import BrushSize from "./BrushSize.svelte";
  import LabelButtons from "./LabelButtons.svelte";

  const { pair }: { pair: EditedPair } = $props();

  const { selection, pointing, legend } = $derived(pair);
  const lead = $derived(selection.isEmpty ? "None" : whole(selection.rows.length));
  /** Not while a lasso is drawn: they take too long to work out for each frame. */
  const names = $derived(
    pointing.isDragging ? [] : selection.labels.map((label) => legend.of(label).name),
  );
</script>

<Bar label="Selection" lead="{lead} selected">
  <LabelButtons {pair} />
  <span class="divider"></span>
  <ActionButton id="grow">Grow</ActionButton>
  <ActionButton id="new-structure">New</ActionButton>
  {#if names.length > 1}
    <ActionButton id="merge" tip="Merge {listed(names)}">Merge</ActionButton>
  {/if}
  <span class="divider"></span>
  <ActionButton id="lock" />
  <ActionButton id="delete-matches" />
  <ActionButton id="deselect" />
  {#if toolbox.chosenFor(pair).size}<BrushSize />{/if}
</Bar>
