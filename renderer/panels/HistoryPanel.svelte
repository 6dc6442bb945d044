<!-- The steps taken on this pair, the newest first. A click goes back or on to just after one. -->
<script lang="ts">
  import { firstLabelSource } from "../../core/project/history.ts";
  import ActionButton from "../actions/ActionButton.svelte";
  import { goToStep, STARTS } from "../operations/reverting.ts";
  import type { EditedPair } from "../state/edited-pair.svelte.ts";

  const { pair }: { pair: EditedPair } = $props();

  const TITLES = { fit: "First fit", file: "Imported labels", none: "No labels" };

  const { past, future } = $derived(pair.history);
  const start = $derived(firstLabelSource(pair));
  const lines = $derived(
    [
      start ? TITLES[start] : "As edited before",
      ...[...past, ...future.toReversed()].map(({ description }) => description),
    ]
      .map((text, done) => ({ text, done }))
      .reverse(),
  );
</script>

<section class="stack" aria-label="History">
  {#if start && start !== "none"}
    <ActionButton id="revert-to-{start}" look="button">Revert to {STARTS[start]}</ActionButton>
  {/if}
  <p class="muted">Click a step to return to it. The steps are saved with the pair.</p>
  <ol aria-label="Steps">
    {#each lines as { text, done } (done)}
      <li>
        <button
          class="choice"
          class:muted={done > past.length}
          aria-current={done === past.length}
          onclick={() => goToStep(pair, done)}
        >
          <span class="muted number">{done || ""}</span>
          <span class="grow clipped">{text}</span>
        </button>
      </li>
    {/each}
  </ol>
</section>

<style>
  p,
  ol {
    font-size: 12px;
  }

  ol {
    margin: 0 -6px;
    padding: 0;
    list-style: none;
  }

  button {
    width: 100%;
    padding: 4px 6px;
  }

  .number {
    min-width: 3ch;
    text-align: right;
  }
</style>
