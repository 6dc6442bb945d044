<!-- The host's folders, for a browser, which has no native dialog that reaches them. -->
<script lang="ts" module>
  /** Each picker starts where the last one was left. */
  let lastFolder: string | undefined;
</script>

<script lang="ts">
  import ChevronRight from "@lucide/svelte/icons/chevron-right";
  import { Virtualizer } from "virtua/svelte";
  import type { ChosenFile, Listing } from "../../host/server/contract.ts";
  import { call } from "../api/client.ts";
  import FileIcon from "../controls/FileIcon.svelte";
  import { roveFocus } from "../controls/roving-focus.ts";
  import { messageOf } from "../state/notices.svelte.ts";

  interface Props {
    /** Which files to list besides the folders. */
    lists: (file: ChosenFile) => boolean;
    /** Shown as picked, and numbered if there are several. */
    picked?: readonly ChosenFile[];
    /** Null while a folder is being listed, so that the last one is not taken for it. */
    arrive?: (folder: ChosenFile | null) => void;
    click?: (file: ChosenFile) => void;
    doubleClick?: (file: ChosenFile) => void;
    /** Enter in the filter, with the files that it chooses. Without this, it clicks the first. */
    take?: (files: ChosenFile[]) => void;
  }

  const { lists, picked = [], arrive, click, doubleClick, take }: Props = $props();

  /** In CSS pixels: a line, and how much is drawn beyond those in sight, for the arrow keys to reach. */
  const [LINE, BUFFER] = [30, 2400];

  let listing = $state.raw<Listing | null>(null);
  let fault = $state("");
  let filter = $state("");
  let list: HTMLElement;
  /** Listings can arrive in any order, and only the last one asked for counts. */
  let requests = 0;

  const breadcrumbs = $derived(listing ? [...listing.ancestors, listing.folder] : []);
  const entries = $derived(
    listing?.entries.filter(
      (file) =>
        (file.kind === "folder" || lists(file)) &&
        file.name.toLowerCase().includes(filter.toLowerCase()),
    ) ?? [],
  );

  /** Always drawn, for Home, End and Tab. */
  const ends = $derived(entries.length > 0 ? [0, entries.length - 1] : []);

  /** What Enter in the filter chooses: the whole name, or else the first match, or two photos. */
  const chosen = $derived.by(() => {
    if (filter === "") return [];
    const named = entries.filter(({ name }) => name.toLowerCase() === filter.toLowerCase());
    const isPair = entries.length === 2 && entries.every(({ kind }) => kind === "photo");
    return named.length === 0 && isPair ? entries : [...named, ...entries].slice(0, 1);
  });

  function takeChosen(event: KeyboardEvent): void {
    if (event.key !== "Enter" || event.isComposing || filter === "") return;
    event.preventDefault();
    const files = chosen;
    if (files.length === 0) return;
    if (files[0].kind === "folder") return void enter(files[0].id);
    filter = "";
    if (take) take(files);
    else click?.(files[0]);
  }

  async function enter(folder: string | undefined): Promise<void> {
    const request = ++requests;
    if (listing) arrive?.(null);
    try {
      const hadFocus = list?.contains(document.activeElement);
      const listed = await call("browse", { folder });
      if (request !== requests) return;
      listing = listed;
      [lastFolder, fault, filter] = [listing.folder.id, "", ""];
      arrive?.(listing.folder);
      list.scrollTop = 0;
      if (hadFocus) list.focus();
    } catch (error) {
      if (request !== requests) return;
      if (!listing && folder) return enter(undefined);
      fault = messageOf(error);
      arrive?.(listing?.folder ?? null);
    }
  }

  void enter(lastFolder);
</script>

<div class="row">
  <input
    class="field filter"
    aria-label="Filter by name"
    placeholder="Filter"
    bind:value={filter}
    onkeydown={takeChosen}
  />
  <nav class="row grow" aria-label="Folders above">
    {#each breadcrumbs as { id, name }, depth (id)}
      {#if depth > 0}<ChevronRight size={12} />{/if}
      <button
        class="quiet small"
        class:worded={depth === breadcrumbs.length - 1}
        type="button"
        onclick={() => enter(id)}
      >
        {name}
      </button>
    {/each}
  </nav>
</div>
<div class="browser">
  {#if listing && listing.roots.length > 1}
    <nav class="roots" aria-label="Places">
      {#each listing.roots as { id, name } (id)}
        <button
          class="choice"
          type="button"
          aria-current={id === listing.folder.id}
          onclick={() => enter(id)}
        >
          <FileIcon kind="folder" /><span class="clipped">{name}</span>
        </button>
      {/each}
    </nav>
  {/if}
  <!-- svelte-ignore a11y_no_noninteractive_element_interactions -->
  <div
    class="entries"
    role="group"
    aria-label="Files"
    tabindex="-1"
    bind:this={list}
    onkeydown={(event) => roveFocus(event, "button")}
  >
    <Virtualizer
      data={entries}
      getKey={({ id }) => id}
      itemSize={LINE}
      bufferSize={BUFFER}
      keepMounted={ends}
    >
      {#snippet children(file, index)}
        {@const place = picked.findIndex(({ id }) => id === file.id)}
        {@const isFolder = file.kind === "folder"}
        <button
          class="choice"
          class:chosen={chosen.includes(file)}
          type="button"
          tabindex={index === 0 ? 0 : -1}
          aria-pressed={isFolder ? undefined : place >= 0}
          onclick={({ detail: clicks }) =>
            clicks < 2 && (isFolder ? enter(file.id) : click?.(file))}
          ondblclick={() => !isFolder && place >= 0 && doubleClick?.(file)}
        >
          <FileIcon kind={file.kind} />
          <span class="clipped grow">{file.name}</span>
          {#if place >= 0 && picked.length > 1}<kbd aria-hidden="true">{place + 1}</kbd>{/if}
        </button>
      {/snippet}
    </Virtualizer>
    {#if listing && entries.length === 0}
      <p class="muted">Nothing here to choose.</p>
    {/if}
  </div>
</div>
{#if fault}<p class="fault" role="alert">{fault}</p>{/if}

<style>
  nav.row {
    flex-wrap: wrap;
    gap: 0;
  }

  .filter {
    order: 1;
    width: 150px;
  }

  .browser {
    display: flex;
    height: 316px;
    min-height: 100px;
    overflow: hidden;
    border: 1px solid var(--line);
    border-radius: 8px;
  }

  .roots,
  .entries {
    padding: 4px;
    overflow-y: auto;
  }

  .roots {
    flex: none;
    width: 150px;
    border-right: 1px solid var(--line);
  }

  .entries {
    flex: 1;
    outline: none;
  }

  .chosen {
    background: var(--wash);
  }

  .entries p {
    padding: 8px;
  }

  .fault {
    color: var(--warning);
  }
</style>
