<script lang="ts">
  import { counted, rowNoun, whole } from "../../core/counting.ts";
  import { confusionMatrix } from "../../core/project/compare-labels.ts";
  import ActionButton from "../actions/ActionButton.svelte";
  import { disputedRow, selectedDifferences } from "../operations/reviewing.ts";
  import type { EditedPair } from "../state/edited-pair.svelte.ts";
  import { countCompared, referenceName } from "../wording.ts";
  import Confusion from "./Confusion.svelte";
  import Section from "./Section.svelte";

  const { pair }: { pair: EditedPair } = $props();

  const { comparison, unsettled } = $derived(pair);
  const { labels, reference } = $derived(pair.document);
  const compared = $derived(countCompared(pair.document));
  const uncompared = $derived(pair.document.points.count - compared);
  const matrix = $derived(
    reference && comparison && confusionMatrix(labels, reference, comparison.pairing),
  );
  const selected = $derived(disputedRow(pair) === null ? selectedDifferences(pair).length : 0);
</script>

<Section title="Compare">
  {#snippet buttons()}
    <ActionButton id="load-reference" look="button small">With a file…</ActionButton>
  {/snippet}
  {#if comparison && matrix && compared > 0}
    {@const settled = comparison.differing.length - unsettled.length}
    <div class="number">
      <p>
        <strong>{comparison.errorPercent.toFixed(2)}%</strong>
        <span class="muted">
          {whole(comparison.differing.length)} of {whole(compared)} labels differ
        </span>
      </p>
      {#if matrix.kappa !== null}
        <p class="muted">Cohen's kappa {matrix.kappa.toFixed(3)}</p>
      {/if}
      {#if uncompared > 0}
        <p class="muted">
          Not compared: {counted(uncompared, rowNoun(pair.document))} without a reference label
        </p>
      {/if}
    </div>
    {#if comparison.differing.length > 0}
      <p class="row number">
        <span class="grow">
          {unsettled.length > 0 ? `${whole(unsettled.length)} to settle` : "All settled"}
        </span>
        {#if settled > 0}<span class="muted">{whole(settled)} kept as mine</span>{/if}
      </p>
    {/if}
    {#if unsettled.length > 0}
      <div class="row">
        <ActionButton id="differences" look="button small grow">Highlight</ActionButton>
        <button class="button small grow" onclick={() => pair.selection.pick(unsettled)}>
          Select
        </button>
        <ActionButton id="review-differences" look="button small grow">Step through</ActionButton>
      </div>
    {/if}
    <Confusion {pair} {matrix} pairing={comparison.pairing} whose={referenceName(pair.history)} />
    {#if selected > 0}
      <div class="row" role="group" aria-label="Settle the selection">
        <p class="muted number">For {whole(selected)}:</p>
        <ActionButton id="keep-mine" look="button small grow">Keep mine</ActionButton>
        <ActionButton id="take-theirs" look="button small grow">Take theirs</ActionButton>
      </div>
    {/if}
  {:else}
    <p class="muted">
      Gives the misclassification error against another file's labels, a vector of labels or a mask.
      If you fit a labelled file, its own labels become the reference.
    </p>
  {/if}
</Section>

<style>
  strong {
    margin-right: 6px;
    font-size: 18px;
    font-weight: 600;
  }
</style>
