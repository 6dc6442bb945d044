<script lang="ts" module>
  /** The format last used, which is most likely the next one too. */
  let chosenName = $state("csv");
</script>

<script lang="ts">
  import type { ExportFormat } from "../../host/api/contract.ts";
  import { desktop } from "../api/desktop.ts";
  import type { Asking } from "../state/dialogs.svelte.ts";
  import { workspace } from "../state/workspace.svelte.ts";
  import Dialog from "./Dialog.svelte";

  const { title, answer }: { title: string } & Asking<{ format: ExportFormat; download: boolean }> =
    $props();

  const formats = $derived(workspace.start?.exportFormats ?? []);
  const format = $derived(formats.find(({ name }) => name === chosenName) ?? formats[0]);
</script>

<Dialog {title} cancel={() => answer(null)} submit={() => answer({ format, download: !desktop })}>
  <fieldset aria-label="Format">
    {#each formats as { name, title, extension } (name)}
      <label class="choice">
        <!-- svelte-ignore a11y_autofocus -->
        <input
          type="radio"
          name="format"
          value={name}
          autofocus={name === chosenName}
          bind:group={chosenName}
        />
        <span class="grow">{title}</span>
        <span class="muted">{extension}</span>
      </label>
    {/each}
  </fieldset>
  {#snippet footer()}
    {#if !desktop}
      <button class="button" type="button" onclick={() => answer({ format, download: false })}>
        Save to a folder…
      </button>
    {/if}
    <button class="button primary">{desktop ? "Export…" : "Download"}</button>
  {/snippet}
</Dialog>
