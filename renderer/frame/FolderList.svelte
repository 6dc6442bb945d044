<!-- The pairs of the open folder, with how far each has got. -->
<script lang="ts">
  import { onMount } from "svelte";
  import { Virtualizer, type VirtualizerHandle } from "virtua/svelte";
  import { whole } from "../../core/counting.ts";
  import type { OpenFolder } from "../../host/server/contract.ts";
  import ActionButton from "../actions/ActionButton.svelte";
  import { showOverview, watchFolder } from "../operations/folder.ts";
  import { workspace } from "../state/workspace.svelte.ts";
  import FolderRow from "./FolderRow.svelte";

  const { folder }: { folder: OpenFolder } = $props();

  const { entries, position } = $derived(workspace);
  const reviewed = $derived(entries.filter(({ status }) => status === "reviewed").length);
  const total = $derived(entries.length + folder.failed.length);

  let list = $state<VirtualizerHandle>();

  onMount(watchFolder);

  $effect(() => {
    if (position >= 0) list?.scrollToIndex(position, { align: "nearest" });
  });
</script>

<nav aria-label="Pairs">
  <header>
    <div class="row">
      <h2 class="clipped grow">{folder.title}</h2>
      <ActionButton id="overview" look="quiet small" />
      <ActionButton id="previous-pair" look="quiet small" />
      <ActionButton id="next-pair" look="quiet small" />
      <ActionButton id="next-unreviewed" look="quiet small" />
    </div>
    <p class="row muted number">
      <span class="count">{whole(reviewed)} of {whole(total)} reviewed</span>
      {#if folder.failed.length > 0}
        <button class="failed" onclick={showOverview}>{whole(folder.failed.length)} failed</button>
      {/if}
    </p>
    <progress aria-label="Reviewed" value={reviewed} max={total}></progress>
  </header>
  <div class="pairs">
    <Virtualizer bind:this={list} data={entries} getKey={({ title }) => title} as="ol" item="li">
      {#snippet children(entry)}<FolderRow {entry} />{/snippet}
    </Virtualizer>
  </div>
  <footer class="row">
    <ActionButton id="finish-pair" look="button grow">
      <span class="wide">Reviewed, next</span>
    </ActionButton>
    <ActionButton id="export-all" />
  </footer>
</nav>

<style>
  nav {
    display: flex;
    flex: none;
    flex-direction: column;
    --width: 56px;
    width: 200px;
    border-right: 1px solid var(--line);
  }

  header,
  footer {
    padding: 8px 8px 8px 12px;
  }

  header .row {
    gap: 0;
  }

  p {
    flex-wrap: wrap;
    font-size: 12px;
    white-space: nowrap;
  }

  progress {
    width: calc(100% - 4px);
  }

  .count {
    margin-right: auto;
  }

  .failed {
    color: var(--warning);
    text-decoration: underline;
  }

  .pairs {
    flex: 1;
    padding: 0 6px;
    overflow-y: auto;
  }

  /* A narrow window leaves the room to the photos: each name goes under its picture. */
  @media (width < 1080px) {
    nav {
      --width: 100%;
      width: 104px;
    }

    header,
    footer {
      padding: 6px;
    }

    .row {
      flex-wrap: wrap;
    }

    p {
      white-space: normal;
    }

    h2 {
      flex-basis: calc(100% - 32px);
    }

    /* Out of sight, and still the button's name. */
    .wide {
      position: absolute;
      clip-path: inset(50%);
    }
  }
</style>
