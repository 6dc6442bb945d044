<script lang="ts">
  import { untrack } from "svelte";
  import { whole } from "../../core/counting.ts";
  import ActionButton from "../actions/ActionButton.svelte";
  import type { EditedPair } from "../state/edited-pair.svelte.ts";
  import Bar from "./Bar.svelte";
  import LabelButtons from "./LabelButtons.svelte";

  const { pair }: { pair: EditedPair } = $props();

  const { queue, rows, position, row } = $derived(pair.review);

  $effect(() => {
    const shown = row;
    if (shown !== null) untrack(() => pair.viewport.zoomTo([shown]));
  });
</script>

<Bar label="Review queue" lead="{queue?.title}: {whole(position + 1)} of {whole(rows.length)}">
  <ActionButton id="previous-match" />
  <ActionButton id="next-match" />
  <ActionButton id="accept" look="button primary">Accept</ActionButton>
  <span class="divider"></span>
  <LabelButtons {pair} />
  <span class="divider"></span>
  <ActionButton id="stop-review" />
</Bar>
