<!-- Problems that last until they are resolved: a save that failed, a photo that is lost. -->
<script lang="ts">
  import TriangleAlert from "@lucide/svelte/icons/triangle-alert";
  import { desktop } from "../api/desktop.ts";
  import { downloadProject } from "../operations/downloading.ts";
  import { choosePhoto } from "../operations/photos.ts";
  import { fileStem, overwrite, saveAs } from "../operations/saving.ts";
  import { EditedClip } from "../state/clip/edited-clip.svelte.ts";
  import type { EditedPair } from "../state/edited-pair.svelte.ts";
  import type { Offer } from "../state/notices.svelte.ts";

  const { pair }: { pair: EditedPair } = $props();

  const { autosave } = $derived(pair);

  const remedy: Offer = $derived.by(() => {
    const { kind } = autosave.state;
    if (kind === "failed") return { label: "Try again", accept: () => autosave.save() };
    const label = kind === "moved" ? "Create it again" : "Overwrite with mine";
    return { label, accept: () => overwrite(pair) };
  });

  const copy: Offer = {
    label: "Download a copy",
    accept: () => downloadProject(pair, `${fileStem(pair)}.pairfit`),
  };
</script>

{#snippet alert(text: string, offers: Offer[])}
  <div class="row" role="alert">
    <TriangleAlert size={16} color="var(--warning)" />
    <p class="grow">{text}</p>
    {#each offers as { label, accept } (label)}
      <button class="button small" onclick={accept}>{label}</button>
    {/each}
  </div>
{/snippet}

{#if autosave.fault}
  {@render alert(autosave.fault, [
    remedy,
    { label: "Save elsewhere…", accept: () => saveAs(pair) },
    ...(desktop || pair instanceof EditedClip ? [] : [copy]),
  ])}
{/if}
{#each pair.photoProblems as { view, message } (view)}
  {@render alert(
    message,
    pair instanceof EditedClip ? [] : [{ label: "Relink…", accept: () => choosePhoto(pair, view) }],
  )}
{/each}

<style>
  div {
    gap: 8px;
    padding: 7px 12px;
    border-bottom: 1px solid var(--line);
    background: var(--warning-wash);
  }

  p {
    overflow-wrap: anywhere;
    user-select: text;
  }
</style>
