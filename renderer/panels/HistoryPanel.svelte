<!-- The steps taken on this pair, the newest first. A click goes back or on to just after one. -->
<script lang="ts">
  import { Virtualizer } from "virtua/svelte";
  import { firstLabelSource } from "../../core/project/history.ts";
  import ActionButton from "../actions/ActionButton.svelte";
  import { goToStep, STARTS } from "../operations/reverting.ts";
  import { EditedClip } from "../state/clip/edited-clip.svelte.ts";
  import type { EditedPair } from "../state/edited-pair.svelte.ts";

  const { pair }: { pair: EditedPair } = $props();

  const TITLES = { fit: "First fit", file: "Imported labels", none: "No labels" };

  const { past, future } = $derived(pair.history);
  const start = $derived(firstLabelSource(pair));
  const lines = $derived(
    [
      start
        ? TITLES[start]
        : pair instanceof EditedClip
          ? "Before these steps"
          : "As edited before",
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
  <div class="steps" role="list" aria-label="Steps">
    <Virtualizer data={lines} itemSize={30} itemProps={() => ({ role: "listitem" })}>
      {#snippet children({ text, done })}
        <button
          class="choice"
          class:muted={done > past.length}
          aria-current={done === past.length}
          onclick={() => goToStep(pair, done)}
        >
          <span class="muted number">{done || ""}</span>
          <span class="grow clipped">{text}</span>
        </button>
      {/snippet}
    </Virtualizer>
  </div>
</section>

<style>
  section {
    height: 100%;
    padding: 12px 12px 0;
    font-size: 12px;
  }

  .steps {
    flex: 1;
    min-height: 60px;
    margin: 0 -6px;
    overflow-y: auto;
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
