<!-- The browser's "save as": a name in one of the host's folders. -->
<script lang="ts">
  import { untrack } from "svelte";
  import type { ChosenFile } from "../../host/server/contract.ts";
  import { call } from "../api/client.ts";
  import type { Asking } from "../state/dialogs.svelte.ts";
  import { messageOf } from "../state/notices.svelte.ts";
  import Dialog from "./Dialog.svelte";
  import FolderBrowser from "./FolderBrowser.svelte";
  import NameRow from "./NameRow.svelte";

  const { suggestedName, answer }: { suggestedName: string } & Asking<ChosenFile> = $props();

  let name = $state(untrack(() => suggestedName));
  let folder = $state<string | null>(null);
  /** What the last try met. It holds until the name or the folder changes. */
  let obstacle = $state.raw<{ folder: string; name: string; text: string; exists: boolean } | null>(
    null,
  );

  const warning = $derived(
    obstacle?.folder === folder && obstacle?.name === name ? obstacle : null,
  );

  async function submit(): Promise<void> {
    if (folder === null) return;
    const place = { folder, name };
    try {
      const { file, exists } = await call("nameFile", place);
      if (!exists || warning?.exists) return answer(file);
      obstacle = { ...place, text: `${place.name} exists already.`, exists };
    } catch (error) {
      obstacle = { ...place, text: messageOf(error), exists: false };
    }
  }
</script>

<Dialog title="Save as" width={680} cancel={() => answer(null)} {submit}>
  <NameRow label="Name" required bind:name />
  <FolderBrowser
    lists={({ kind }) => kind !== "photo"}
    arrive={(reached) => (folder = reached?.id ?? null)}
    click={(file) => (name = file.name)}
  />
  {#snippet footer()}
    {#if warning}<p class="grow" role="alert">{warning.text}</p>{/if}
    <button class="button primary" disabled={folder === null}>
      {warning?.exists ? "Replace" : "Save"}
    </button>
  {/snippet}
</Dialog>

<style>
  p {
    color: var(--warning);
  }
</style>
