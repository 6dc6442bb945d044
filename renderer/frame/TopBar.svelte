<!-- The pair's name and history on the left, and named groups of views on the right. -->
<script lang="ts">
  import type { Step } from "../../core/project/history.ts";
  import icon from "../../resources/icon.svg";
  import ActionButton from "../actions/ActionButton.svelte";
  import { workspace } from "../state/workspace.svelte.ts";
  import LayersPanel from "./LayersPanel.svelte";
  import MainMenu from "./MainMenu.svelte";
  import SaveStatus from "./SaveStatus.svelte";

  const ARRANGEMENTS = { beside: "Beside", stacked: "Stacked", single: "One" };

  const { pair } = $derived(workspace);

  const tipFor = (verb: string, step?: Step): string =>
    step ? `${verb}: ${step.description}` : verb;
</script>

<header class="row">
  <MainMenu />
  {#if pair}<ActionButton id="close" />{:else}<img src={icon} alt="" width="26" height="26" />{/if}
  <h1 class="clipped">{pair?.title ?? "Pairfit"}</h1>
  {#if pair}
    <SaveStatus {pair} />
    <ActionButton id="undo" tip={tipFor("Undo", pair.history.past.at(-1))} />
    <ActionButton id="redo" tip={tipFor("Redo", pair.history.future.at(-1))} />
  {/if}
  <span class="grow"></span>
  {#if pair}
    {#if pair.viewport.views.length > 1}
      <div class="row" role="group" aria-label="Photos">
        <span class="overline" aria-hidden="true">Photos</span>
        <div class="row choices">
          <ActionButton id="arrange-auto" look="quiet small">Auto</ActionButton>
          {#each Object.entries(ARRANGEMENTS) as [arrangement, words] (arrangement)}
            <ActionButton id="arrange-{arrangement}" look="quiet small">
              <span class="wide">{words}</span>
            </ActionButton>
          {/each}
        </div>
        <ActionButton
          id={pair.viewport.arrangement === "single" ? "flip" : "linked"}
          look="quiet subtle"
        />
      </div>
      <span class="divider"></span>
    {/if}
    <div class="row" role="group" aria-label="Show">
      <span class="overline" aria-hidden="true">Show</span>
      <LayersPanel />
      <ActionButton id="table" look="quiet subtle">Table</ActionButton>
      <ActionButton id="space" look="quiet subtle">3D</ActionButton>
      <ActionButton id="explain" look="quiet subtle">
        <span class="wide">Explain</span>
      </ActionButton>
    </div>
    <span class="divider"></span>
  {/if}
  <ActionButton id="palette" />
  <span class="row" class:spare={pair}><ActionButton id="shortcuts" /></span>
  {#if pair}
    <ActionButton id="sidebar" look="quiet subtle" />
    <ActionButton id="export" look="button">Export</ActionButton>
  {/if}
</header>

<style>
  header {
    flex: none;
    gap: 4px;
    height: 44px;
    padding: 0 8px;
    border-bottom: 1px solid var(--line);
  }

  header > .row {
    flex: none;
    gap: 2px;
  }

  h1 {
    padding-left: 2px;
  }

  .overline {
    margin-right: 4px;
  }

  .choices {
    gap: 0;
    padding: 2px;
    border-radius: 8px;
    background: var(--sunken);
  }

  .choices > :global(button.quiet[aria-pressed="true"]) {
    background: var(--raised);
    box-shadow: 0 0 0 1px var(--line);
    color: var(--text);
  }

  .choices > :global(button.quiet[aria-pressed="false"]) {
    color: var(--muted);
  }

  @media (width < 1260px) {
    /* Out of sight, and still the button's name. */
    .wide {
      position: absolute;
      clip-path: inset(50%);
    }

    .spare {
      display: none;
    }
  }

  @media (width < 1000px) {
    .overline {
      display: none;
    }
  }
</style>
