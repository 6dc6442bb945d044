<script lang="ts">
  import type { Step } from "../../core/project/history.ts";
  import icon from "../../resources/icon.svg";
  import ActionButton from "../actions/ActionButton.svelte";
  import { workspace } from "../state/workspace.svelte.ts";
  import MainMenu from "./MainMenu.svelte";
  import SaveStatus from "./SaveStatus.svelte";

  const SWITCH_IDS = [
    "masks",
    "outlines",
    "dimmed",
    "stacked",
    "linked",
    "table",
    "space",
    "explain",
  ];
  const GROUPS = [["show-points", "show-lines", "show-vectors"], SWITCH_IDS];

  const { pair } = $derived(workspace);

  const tipFor = (verb: string, step?: Step): string =>
    step ? `${verb}: ${step.description}` : verb;
</script>

{#snippet buttons(ids: string[])}
  {#each ids as id (id)}<ActionButton {id} look="quiet subtle" />{/each}
{/snippet}

<header>
  <div class="row">
    <MainMenu />
    {#if pair}<ActionButton id="close" />{:else}<img
        src={icon}
        alt=""
        width="26"
        height="26"
      />{/if}
    <h1 class="clipped">{pair?.title ?? "Pairfit"}</h1>
    {#if pair}<SaveStatus {pair} />{/if}
  </div>
  <div class="row tools" role="group" aria-label="Views">
    {#if pair}
      <ActionButton id="undo" tip={tipFor("Undo", pair.history.past.at(-1))} />
      <ActionButton id="redo" tip={tipFor("Redo", pair.history.future.at(-1))} />
      {#each GROUPS as ids (ids)}
        <div class="row tools" class:spare={ids === SWITCH_IDS}>
          <span class="divider"></span>
          {@render buttons(ids)}
        </div>
      {/each}
    {/if}
  </div>
  <div class="row end">
    {@render buttons(["palette", "shortcuts"])}
    {#if pair}
      {@render buttons(["sidebar"])}
      <ActionButton id="export" look="button">Export</ActionButton>
    {/if}
  </div>
</header>

<style>
  header {
    display: grid;
    flex: none;
    grid-template-columns: minmax(120px, 1fr) auto minmax(max-content, 1fr);
    gap: 16px;
    height: 44px;
    padding: 0 8px;
    border-bottom: 1px solid var(--line);
  }

  .tools {
    gap: 2px;
  }

  /* A narrow window keeps its title, and leaves these to the menu. */
  @media (width < 1080px) {
    .spare {
      display: none;
    }
  }

  .end {
    justify-content: end;
  }
</style>
