<script lang="ts">
  import { untrack } from "svelte";
  import { whole } from "../../core/counting.ts";
  import ActionButton from "../actions/ActionButton.svelte";
  import { DIFFERING, disputedRow } from "../operations/reviewing.ts";
  import type { EditedPair } from "../state/edited-pair.svelte.ts";
  import Bar from "./Bar.svelte";
  import Disagreement from "./Disagreement.svelte";
  import LabelButtons from "./LabelButtons.svelte";

  const { pair }: { pair: EditedPair } = $props();

  const { queue, rows, position, row } = $derived(pair.review);
  const disputed = $derived(disputedRow(pair));
  const lead = $derived(
    queue === DIFFERING
      ? `${whole(pair.unsettled.length)} to settle`
      : `${queue?.title}: ${whole(position + 1)} of ${whole(rows.length)}`,
  );

  $effect(() => {
    const shown = row;
    if (shown !== null) untrack(() => pair.viewport.zoomTo([shown]));
  });
</script>

<Bar label="Review queue" {lead}>
  <ActionButton id="previous-match" />
  <ActionButton id="next-match" />
  {#if disputed !== null}
    <Disagreement {pair} row={disputed} />
  {:else}
    <ActionButton id="accept" look="button primary">Accept</ActionButton>
  {/if}
  <span class="divider"></span>
  <LabelButtons {pair} />
  <span class="divider"></span>
  <ActionButton id="stop-review" />
</Bar>
