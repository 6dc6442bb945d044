<!-- Every pair of a folder at a glance. The answer is the title of the one to open. -->
<script lang="ts">
  import { counted, whole } from "../../core/counting.ts";
  import type { OverviewEntry, PairSketch } from "../../host/server/api/contract.ts";
  import PairStatus from "../controls/PairStatus.svelte";
  import SketchPicture from "../controls/SketchPicture.svelte";
  import type { Asking } from "../state/dialogs.svelte.ts";
  import Dialog from "./Dialog.svelte";

  const {
    title,
    entries,
    answer,
  }: { title: string; entries: readonly OverviewEntry[] } & Asking<string> = $props();

  function inWords({ labelSource, structures, doubtful, rows }: PairSketch): string {
    if (structures.length === 0)
      return labelSource === "none" ? "Not labelled yet" : "No structures";
    const found = counted(structures.length, "structure");
    if (labelSource === "file") return `${found}, from the file`;
    return `${found}, ${whole(doubtful)} of ${whole(rows)} in doubt`;
  }
</script>

<Dialog title="Overview of {title}" width={1120} cancel={() => answer(null)}>
  <p class="muted">Faults come first, then the largest share of doubt, and reviewed pairs last.</p>
  <ol>
    {#each entries as entry, place (entry.id)}
      {@const { problem } = entry.sketch}
      <li>
        <!-- svelte-ignore a11y_autofocus -->
        <button
          class="choice"
          type="button"
          autofocus={place === 0}
          onclick={() => answer(entry.title)}
        >
          <SketchPicture {entry} />
          <span class="row">
            <span class="clipped grow">{entry.title}</span>
            <PairStatus {entry} />
          </span>
          <span class="detail" class:muted={!problem} class:problem>
            {problem ?? inWords(entry.sketch)}
          </span>
        </button>
      </li>
    {/each}
  </ol>
</Dialog>

<style>
  ol {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(200px, 1fr));
    margin: 0 -6px;
  }

  /* The first takes the focus, which it cannot while it is skipped. */
  li + li {
    content-visibility: auto;
    contain-intrinsic-height: auto 210px;
  }

  .choice {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 3px;
    padding: 6px;
    outline-offset: -2px;
  }

  .detail {
    font-size: 12px;
    overflow-wrap: anywhere;
  }

  .problem {
    color: var(--warning);
  }
</style>
