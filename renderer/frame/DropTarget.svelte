<!-- Takes files that are dropped anywhere on the window. -->
<script lang="ts">
  import { desktop } from "../api/desktop.ts";
  import { chooseLocal } from "../operations/choosing.ts";
  import { chooseAndOpen, openChosen } from "../operations/opening.ts";
  import { dialogs } from "../state/dialogs.svelte.ts";
  import { notices } from "../state/notices.svelte.ts";

  /** Each element that the pointer enters counts up, and each that it leaves counts down. */
  let depth = $state(0);

  const hasFiles = ({ dataTransfer }: DragEvent): boolean =>
    !!dataTransfer?.types.includes("Files");

  async function drop(event: DragEvent): Promise<void> {
    if (!hasFiles(event)) return;
    event.preventDefault();
    depth = 0;
    dialogs.dismissAll();
    const items = [...(event.dataTransfer?.items ?? [])];
    if (!desktop && items.some((item) => item.webkitGetAsEntry()?.isDirectory)) {
      const offer = { label: "Open a folder…", accept: () => chooseAndOpen("folder") };
      return notices.warn("A browser does not give the path of a dropped folder.", offer);
    }
    // A system hands over dropped files in no set order, so their names say which photo is first.
    const files = [...(event.dataTransfer?.files ?? [])];
    files.sort((a, b) => a.name.localeCompare(b.name, "en", { numeric: true }));
    await openChosen(await chooseLocal(files));
  }
</script>

<svelte:window
  ondragenter={(event) => hasFiles(event) && depth++}
  ondragleave={(event) => hasFiles(event) && depth--}
  ondragover={(event) => hasFiles(event) && event.preventDefault()}
  ondrop={drop}
/>

{#if depth > 0}
  <div><p class="floating">Drop to open</p></div>
{/if}

<style>
  div {
    position: fixed;
    z-index: 40;
    inset: 6px;
    display: grid;
    place-items: center;
    border: 2px dashed var(--accent);
    border-radius: 12px;
    background: color-mix(in srgb, var(--accent-wash) 70%, transparent);
    pointer-events: none;
  }

  p {
    padding: 12px 24px;
    font-size: 16px;
    font-weight: 500;
  }
</style>
