<script lang="ts">
  import { plural, rowNoun } from "../../core/counting.ts";
  import { hasTwoCameras } from "../../core/motion/calibration.ts";
  import { EditedClip } from "../state/clip/edited-clip.svelte.ts";
  import type { EditedPair } from "../state/edited-pair.svelte.ts";
  import { layout, type Tab } from "../state/layout.svelte.ts";
  import ActionButton from "../actions/ActionButton.svelte";
  import { errorHeadline } from "../wording.ts";
  import AuditPanel from "./AuditPanel.svelte";
  import CameraPanel from "./CameraPanel.svelte";
  import ComparePanel from "./ComparePanel.svelte";
  import FitPanel from "./FitPanel.svelte";
  import HistoryPanel from "./HistoryPanel.svelte";
  import ReviewPanel from "./ReviewPanel.svelte";
  import StructureDetails from "./StructureDetails.svelte";
  import StructureList from "./StructureList.svelte";

  const { pair }: { pair: EditedPair } = $props();

  const rows = $derived(plural(rowNoun(pair.document)));

  const error = $derived(pair.comparison && errorHeadline(pair.document, pair.comparison));

  const TABS: [Tab, string][] = [
    ["structures", "Structures"],
    ["review", "Review"],
    ["history", "History"],
  ];
</script>

<aside aria-label="Sidebar">
  {#if !(pair instanceof EditedClip)}<FitPanel {pair} />{/if}
  <div class="tabs">
    <div role="tablist">
      {#each TABS as [tab, title] (tab)}
        <button role="tab" aria-selected={tab === layout.tab} onclick={() => (layout.tab = tab)}>
          {title}
        </button>
      {/each}
    </div>
    {#if error}
      <span class="muted number" data-tip="Misclassification error against the reference labels">
        {error.percent}{#if error.basis}<small>{error.basis}</small>{/if}
      </span>
    {/if}
  </div>
  <div class="panel" role="tabpanel" aria-label={layout.tab} inert={pair.isOpening}>
    {#if layout.tab === "structures"}
      {#if pair.document.points.count + pair.document.structures.length > 0}<StructureList
          {pair}
        />{/if}
      {#if pair.structure}
        <StructureDetails {pair} structure={pair.structure} />
      {:else if pair instanceof EditedClip}
        <div class="stack muted tips">
          <p>
            Correct any frame: the change is carried both ways, as far as the next reviewed frame.
            <kbd>Shift+N</kbd> adds a thing that was missed.
          </p>
          <p>
            <kbd>A</kbd> and <kbd>D</kbd> step, and <kbd>Shift+Enter</kbd> marks a frame as reviewed.
          </p>
        </div>
      {:else if pair.document.structures.length > 0}
        <div class="stack muted tips">
          <p>Click a structure to inspect it. To relabel, select some {rows} and press a digit.</p>
          <p>
            If a structure was missed, press <kbd>L</kbd> to lasso a part of it and <kbd>G</kbd> to grow
            the rest.
          </p>
          <ActionButton id="explain" look="button small">How it was found</ActionButton>
        </div>
      {/if}
      {#if hasTwoCameras(pair.document) && pair.document.structures.length > 0}
        <CameraPanel {pair} />
      {/if}
    {:else if layout.tab === "history"}
      <HistoryPanel {pair} />
    {:else}
      <ReviewPanel {pair} />
      <ComparePanel {pair} />
      <AuditPanel {pair} />
    {/if}
  </div>
</aside>

<style>
  aside {
    display: flex;
    flex: none;
    flex-direction: column;
    width: 288px;
    border-left: 1px solid var(--line);
  }

  @media (width < 1080px) {
    aside {
      width: 272px;
    }
  }

  .tips {
    gap: 8px;
    padding: 12px;
    font-size: 12px;
    border-top: 1px solid var(--line);
  }

  .panel {
    flex: 1;
    overflow-y: auto;
  }

  .tabs {
    display: flex;
    align-items: center;
    justify-content: space-between;
    padding: 0 12px;
    border-block: 1px solid var(--line);
  }

  [role="tablist"] {
    display: flex;
    gap: 9px;
  }

  .tabs span {
    font-size: 11px;
    line-height: 13px;
    text-align: end;
    white-space: nowrap;
  }

  small {
    display: block;
    font-size: 10px;
  }

  button {
    margin-bottom: -1px;
    padding: 6px 0;
    border-bottom: 2px solid transparent;
    color: var(--muted);
    font-weight: 500;
  }

  [aria-selected="true"] {
    border-color: var(--text);
    color: var(--text);
  }
</style>
