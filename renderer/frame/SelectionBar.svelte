<script lang="ts">
  import { whole } from "../../core/counting.ts";
  import ActionButton from "../actions/ActionButton.svelte";
  import type { EditedPair } from "../state/edited-pair.svelte.ts";
  import { listed } from "../wording.ts";
  import Bar from "./Bar.svelte";
  import LabelButtons from "./LabelButtons.svelte";

  const { pair }: { pair: EditedPair } = $props();

  const names = $derived(pair.selection.labels.map((label) => pair.legend.of(label).name));
</script>

<Bar label="Selection" lead="{whole(pair.selection.rows.length)} selected">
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
</Bar>
