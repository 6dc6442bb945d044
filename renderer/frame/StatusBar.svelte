<script lang="ts">
  import { devicePixelRatio } from "svelte/reactivity/window";
  import { counted, rowNoun } from "../../core/counting.ts";
  import ActionButton from "../actions/ActionButton.svelte";
  import { DIFFERING } from "../operations/reviewing.ts";
  import type { EditedPair } from "../state/edited-pair.svelte.ts";
  import { toolbox } from "../tools/tools.svelte.ts";
  import Dock from "./Dock.svelte";

  const { pair }: { pair: EditedPair } = $props();

  const reviewHint = $derived(
    pair.review.queue === DIFFERING
      ? "The comma keeps your label, the full stop takes theirs, and a digit gives another."
      : "Enter accepts, a digit relabels, and the arrow keys go back and forward.",
  );

  const { cursor } = $derived(pair.pointing);
  const { count, dimension } = $derived(pair.document.points);
  const { scale } = $derived(pair.viewport.projections[cursor?.view ?? 0]);
  /** As many as one pixel of the screen can tell apart. */
  const decimals = $derived(Math.min(12, Math.max(0, Math.ceil(Math.log10(scale)))));
</script>

<footer class="row muted number">
  <div class="row grow messages">
    <span class="grow clipped">
      {pair.review.queue ? reviewHint : toolbox.toolFor(pair).hint(pair)}
    </span>
    {#if cursor}<span>{cursor.point.map((value) => value.toFixed(decimals)).join(", ")}</span>{/if}
    <Dock />
  </div>
  {#if pair.tracking}
    <span class="divider"></span>
    <span aria-busy="true">Tracking what moved…</span>
  {/if}
  {#if count > 0 || !pair.isOpening}
    <span class="divider"></span>
    <span>{counted(count, rowNoun(pair.document))}</span>
  {/if}
  {#if dimension > 2}
    <span class="zoom">{Math.round(100 * scale * (devicePixelRatio.current ?? 1))}%</span>
    <ActionButton id="actual-size" look="quiet small">1:1</ActionButton>
  {/if}
  <ActionButton id="zoom-to-fit" look="quiet small" />
</footer>

<style>
  footer {
    flex: none;
    height: 33px;
    padding: 0 4px 0 12px;
    border-top: 1px solid var(--line);
    font-size: 12px;
    white-space: nowrap;
  }

  .messages {
    position: relative;
    align-self: stretch;
    --dock-inset: auto 0 2px -10px;
  }

  .zoom {
    min-width: 40px;
    text-align: end;
  }

  .divider {
    height: 12px;
  }
</style>
