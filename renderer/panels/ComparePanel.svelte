<script lang="ts">
  import { counted, rowNoun, whole } from "../../core/counting.ts";
  import { OUTLIER } from "../../core/project/document.ts";
  import ActionButton from "../actions/ActionButton.svelte";
  import type { EditedPair } from "../state/edited-pair.svelte.ts";
  import { countCompared } from "../wording.ts";

  const { pair }: { pair: EditedPair } = $props();

  const { comparison } = $derived(pair);
  const compared = $derived(countCompared(pair.document));
  const uncompared = $derived(pair.document.points.count - compared);
  const kinds = $derived.by(() => {
    const { labels, reference } = pair.document;
    const { differing = new Int32Array() } = comparison ?? {};
    const taken = differing.filter((row) => reference?.[row] === OUTLIER).length;
    const left = differing.filter((row) => labels[row] === OUTLIER).length;
    const all = [
      [taken, "inliers here, outliers in the reference"],
      [left, "outliers here, inliers in the reference"],
      [differing.length - taken - left, "in another structure"],
    ] as const;
    return all.filter(([count]) => count > 0);
  });
</script>

<section class="stack" aria-label="Compare">
  <div class="row">
    <h2 class="grow">Compare</h2>
    <ActionButton id="load-reference" look="button small">With a file…</ActionButton>
  </div>
  {#if comparison && compared > 0}
    <p class="number">
      <strong>{comparison.errorPercent.toFixed(2)}%</strong>
      <span class="muted">
        {whole(comparison.differing.length)} of {whole(compared)} labels differ
      </span>
    </p>
    <ul class="muted number">
      {#each kinds as [count, words] (words)}
        <li>{whole(count)} {words}</li>
      {/each}
      {#if uncompared > 0}
        <li>
          Not compared: {counted(uncompared, rowNoun(pair.document))} without a reference label
        </li>
      {/if}
    </ul>
    <div class="row">
      <ActionButton id="differences" look="button small grow">Highlight</ActionButton>
      <button class="button small grow" onclick={() => pair.selection.pick(comparison.differing)}>
        Select
      </button>
      <ActionButton id="review-differences" look="button small grow">Step through</ActionButton>
    </div>
  {:else}
    <p class="muted">
      Gives the misclassification error against reference labels. If you fit a labelled file, its
      own labels become the reference.
    </p>
  {/if}
</section>

<style>
  p,
  ul {
    font-size: 12px;
  }

  strong {
    margin-right: 6px;
    font-size: 18px;
    font-weight: 600;
  }
</style>
