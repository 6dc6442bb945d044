<!-- The browser's "open": files that the host lists, or files of the computer that it runs on. -->
<script lang="ts">
  import Upload from "@lucide/svelte/icons/upload";
  import type { ChosenFile } from "../../host/server/contract.ts";
  import type { Asking } from "../state/dialogs.svelte.ts";
  import Dialog from "./Dialog.svelte";
  import FolderBrowser from "./FolderBrowser.svelte";

  type Props = { what: "files" | "photo" | "labels" | "masks" | "folder" } & Asking<
    { listed: ChosenFile[] } | { local: File[] }
  >;

  const { what, answer }: Props = $props();

  const TITLES = {
    files: "Open two photos or a file",
    photo: "Choose a photo",
    labels: "Choose labels or a mask to compare with",
    masks: "Choose one file of masks, or one for each photo",
    folder: "Choose a folder",
  };

  const takesOne = $derived(what !== "files" && what !== "masks");

  function lists({ kind, name }: ChosenFile): boolean {
    if (/\.json$/i.test(name)) return what === "masks";
    return kind === "photo" || what === "files" || what === "labels";
  }

  let picked = $state.raw<ChosenFile[]>([]);

  /** At most one file of data and two photos make sense together, so a click replaces the oldest. */
  function toggle(file: ChosenFile): void {
    const others = picked.filter(({ id }) => id !== file.id);
    if (others.length < picked.length || takesOne) {
      picked = others.length < picked.length ? others : [file];
      return;
    }
    const all = [...others, file];
    const photos = all.filter(({ kind }) => kind === "photo");
    const data = all.filter(({ kind }) => kind !== "photo");
    picked = what === "masks" ? all.slice(-2) : [...photos.slice(-2), ...data.slice(-1)];
  }

  /** A first photo waits for the second. Anything else opens at once. */
  function take(files: ChosenFile[]): void {
    for (const file of takesOne ? files.slice(0, 1) : files) {
      if (!picked.some(({ id }) => id === file.id)) toggle(file);
    }
    if (takesOne || picked.length > 1 || picked[0].kind !== "photo") submit();
  }

  const submit = (): void => answer({ listed: picked });
</script>

<Dialog title={TITLES[what]} width={680} cancel={() => answer(null)} {submit}>
  {#if what === "folder"}
    <FolderBrowser lists={() => true} arrive={(folder) => (picked = folder ? [folder] : [])} />
  {:else}
    <FolderBrowser {lists} {picked} click={toggle} doubleClick={submit} {take} />
  {/if}
  {#snippet footer()}
    {#if what !== "folder"}
      <label class="button">
        <Upload size={14} /> Upload from this computer…
        <input
          type="file"
          multiple={!takesOne}
          onchange={({ currentTarget }) => answer({ local: [...(currentTarget.files ?? [])] })}
        />
      </label>
    {/if}
    <span class="muted clipped grow names">{picked.map(({ name }) => name).join(", ")}</span>
    <button class="button primary" disabled={picked.length === 0}>
      {what === "photo" || what === "folder" ? "Choose" : "Open"}
    </button>
  {/snippet}
</Dialog>

<style>
  label {
    position: relative;
  }

  label:has(:focus-visible) {
    outline: 2px solid var(--accent);
  }

  input {
    position: absolute;
    inset: 0;
    width: 100%;
    opacity: 0;
  }

  .names {
    text-align: end;
  }
</style>
