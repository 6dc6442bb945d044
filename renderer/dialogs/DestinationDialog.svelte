<!-- Where a folder's exports go: into a sub-folder, which need not exist, of it or of another. -->
<script lang="ts">
  import { untrack } from "svelte";
  import type { Asking } from "../state/dialogs.svelte.ts";
  import Dialog from "./Dialog.svelte";
  import NameRow from "./NameRow.svelte";

  interface Folder {
    readonly id: string;
    readonly name: string;
  }

  interface Props extends Asking<{ target: string; subfolder?: string }> {
    suggested: { parent: Folder; name: string };
    chooseParent: () => Promise<Folder | undefined>;
  }

  const { suggested, chooseParent, answer }: Props = $props();

  let parent = $state.raw(untrack(() => suggested.parent));
  let name = $state(untrack(() => suggested.name));

  const submit = (): void => answer({ target: parent.id, subfolder: name.trim() || undefined });
</script>

<Dialog title="Export to a folder" cancel={() => answer(null)} {submit}>
  <NameRow label="Folder" bind:name />
  <div class="row">
    <span class="clipped grow">Inside {parent.name}</span>
    <button
      class="button small"
      type="button"
      onclick={async () => (parent = (await chooseParent()) ?? parent)}
    >
      Change…
    </button>
  </div>
  <p class="muted">
    It is made if it is not there. With no name, the files go straight into {parent.name}.
  </p>
  {#snippet footer()}
    <button class="button primary">Export all</button>
  {/snippet}
</Dialog>

<style>
  p {
    overflow-wrap: anywhere;
  }
</style>
