<script lang="ts" module>
  import { CLIP_FORMATS, type ClipFormat } from "../../core/formats/clip/formats.ts";

  export interface ClipExportChoice {
    readonly format: ClipFormat;
    /** The first and the last, counted from 1. */
    readonly frames: readonly [number, number];
    readonly download: boolean;
  }

  /** The format last used, which is most likely the next one too. */
  let format = $state.raw(CLIP_FORMATS[0]);
</script>

<script lang="ts">
  import { untrack } from "svelte";
  import { desktop } from "../api/desktop.ts";
  import type { Asking } from "../state/dialogs.svelte.ts";
  import Dialog from "./Dialog.svelte";

  interface Props extends Asking<ClipExportChoice | "pair"> {
    title: string;
    fitted: number;
    total: number;
  }

  const { title, fitted, total, answer }: Props = $props();

  let [first, last] = $state([1, untrack(() => fitted)]);
  const isValid = $derived(
    [first, last].every(Number.isInteger) && first >= 1 && first <= last && last <= fitted,
  );

  function choose(download: boolean): void {
    if (isValid) answer({ format, frames: [first, last], download });
  }
</script>

<Dialog
  title="Export {title}"
  width={540}
  cancel={() => answer(null)}
  submit={() => choose(!desktop)}
>
  <fieldset aria-label="Format">
    {#each CLIP_FORMATS as each (each)}
      <label class="choice">
        <input
          type="radio"
          name="format"
          checked={each === format}
          onchange={() => (format = each)}
        />
        <span class="grow">{each.title}</span>
        <span class="muted">{each.ending ?? "a PNG for each frame"}</span>
      </label>
    {/each}
  </fieldset>
  <div class="row">
    Frames
    <input
      class="field"
      type="number"
      aria-label="First frame"
      min="1"
      max={fitted}
      bind:value={first}
    />
    to
    <input
      class="field"
      type="number"
      aria-label="Last frame"
      min="1"
      max={fitted}
      bind:value={last}
    />
    {#if fitted < total}<span class="muted">The rest, up to {total}, are not fitted yet.</span>{/if}
  </div>
  {#if format.name === "mat"}
    <p class="muted">
      Hopkins155 has no gaps, so it gets only the tracks that last through these frames.
    </p>
  {/if}
  {#snippet footer()}
    <button class="quiet worded" type="button" onclick={() => answer("pair")}>
      This pair alone…
    </button>
    <span class="grow"></span>
    {#if !desktop}
      <button class="button" type="button" disabled={!isValid} onclick={() => choose(false)}>
        Save to a folder…
      </button>
    {/if}
    <button class="button primary" disabled={!isValid}>{desktop ? "Export…" : "Download"}</button>
  {/snippet}
</Dialog>

<style>
  .field {
    width: 80px;
  }
</style>
