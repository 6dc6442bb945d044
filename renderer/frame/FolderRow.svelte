<!-- A pair in the list of the open folder. -->
<script lang="ts">
  import { isEdited } from "../../core/project/history.ts";
  import type { FolderEntry } from "../../host/server/contract.ts";
  import PairStatus from "../controls/PairStatus.svelte";
  import Thumbnail from "../controls/Thumbnail.svelte";
  import { openEntry } from "../operations/opening.ts";
  import { summaryOf } from "../state/entry-summary.svelte.ts";
  import { workspace } from "../state/workspace.svelte.ts";
  import { withoutFlags } from "../without-flags.ts";

  const { entry }: { entry: FolderEntry } = $props();

  const summary = summaryOf(() => entry);
  const pair = $derived(workspace.isOpen(entry) ? workspace.pair : null);
</script>

<button
  class="choice"
  data-tip={entry.failure ? withoutFlags(entry.failure) : entry.title}
  aria-current={pair !== null}
  tabindex={entry.title === workspace.reached ? 0 : -1}
  onclick={() => openEntry(entry.title)}
>
  <Thumbnail id={entry.id} stamp={summary.current?.stamp} isDeferred={!summary.current} />
  <span class="words">
    <span class="clipped">{entry.title}</span>
    <PairStatus {entry} isEdited={pair ? isEdited(pair) : summary.current?.isEdited} />
  </span>
</button>

<style>
  .choice {
    padding: 6px;
  }

  .words {
    display: grid;
  }

  @media (width < 1080px) {
    .choice {
      flex-direction: column;
      align-items: stretch;
      gap: 2px;
      font-size: 12px;
    }
  }
</style>
