<script lang="ts">
  import { onKeyDown, onKeyUp, releaseFocus } from "./actions/keyboard.ts";
  import { feedNativeMenu } from "./actions/native-menu.svelte.ts";
  import { desktop } from "./api/desktop.ts";
  import Tooltip from "./controls/Tooltip.svelte";
  import Dock from "./frame/Dock.svelte";
  import DropTarget from "./frame/DropTarget.svelte";
  import Editor from "./frame/Editor.svelte";
  import FolderList from "./frame/FolderList.svelte";
  import StatusBar from "./frame/StatusBar.svelte";
  import TopBar from "./frame/TopBar.svelte";
  import { openChosen } from "./operations/opening.ts";
  import { reconnectWhenLost } from "./operations/reconnecting.svelte.ts";
  import { keepPlace, resume } from "./operations/resuming.ts";
  import Welcome from "./start/Welcome.svelte";
  import { dialogs } from "./state/dialogs.svelte.ts";
  import { preferences } from "./state/preferences.svelte.ts";
  import { workspace } from "./state/workspace.svelte.ts";
  import { toolbox } from "./tools/tools.svelte.ts";

  const { pair, folder } = $derived(workspace);

  $effect(() => {
    document.documentElement.dataset.theme = preferences.theme;
    document.title = pair ? `${pair.title} – Pairfit` : "Pairfit";
  });

  if (desktop) {
    feedNativeMenu(desktop);
    desktop.onOpenFiles((files) => void openChosen(files));
    desktop.onClosing(async () => (await workspace.pair?.autosave.isSafe()) ?? true);
  }
  reconnectWhenLost();
  void resume();

  /** A browser cannot be made to wait for a save, only to ask. The desktop waits. */
  function guardWork(event: BeforeUnloadEvent): void {
    if (!desktop && (pair?.autosave.isBusy || pair?.autosave.fault)) event.preventDefault();
  }
</script>

<svelte:window
  onkeydown={onKeyDown}
  onkeyup={onKeyUp}
  onclick={releaseFocus}
  onblur={() => (toolbox.isPanHeld = false)}
  onbeforeunload={guardWork}
  onpagehide={keepPlace}
/>

<TopBar />
<main>
  {#if folder}
    <FolderList {folder} />
  {/if}
  {#if pair}
    <!-- Each pair gets its own components, so none carries state over from the last. -->
    {#each [pair] as each (each)}
      <Editor pair={each} />
    {/each}
  {:else}
    <div class="empty">
      <Welcome />
      <Dock />
    </div>
  {/if}
</main>
{#each pair ? [pair] : [] as each (each)}
  <StatusBar pair={each} />
{/each}

{#each dialogs.open as dialog (dialog)}
  <dialog.Content {...dialog.props} />
{/each}
<DropTarget />
<Tooltip />

<style>
  main {
    display: flex;
    flex: 1;
    min-height: 0;
  }

  .empty {
    position: relative;
    flex: 1;
    min-width: 0;
  }
</style>
