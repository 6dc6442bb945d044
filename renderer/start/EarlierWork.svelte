<!-- Drafts that were recovered, and files that were opened lately. -->
<script lang="ts">
  import Trash from "@lucide/svelte/icons/trash";
  import type { Draft, Start } from "../../host/server/contract.ts";
  import { call } from "../api/client.ts";
  import FileIcon from "../controls/FileIcon.svelte";
  import { confirm } from "../operations/choosing.ts";
  import { open } from "../operations/opening.ts";
  import { workspace } from "../state/workspace.svelte.ts";
  import { dated } from "../wording.ts";

  const { start }: { start: Start } = $props();

  async function discard({ id, title }: Draft): Promise<void> {
    const text = "This is the only copy of these edits. It cannot be brought back.";
    if (!(await confirm(`Discard the draft of ${title}?`, text, "Discard"))) return;
    await call("discardDraft", { draft: id });
    await workspace.refreshStart();
  }
</script>

{#if start.drafts.length + start.recent.length > 0}
  <div class="lists">
    {#if start.drafts.length > 0}
      <section aria-label="Drafts">
        <h3 class="muted">Recovered drafts</h3>
        <ul>
          {#each start.drafts as draft (draft.id)}
            <li class="row">
              <button
                class="choice clipped"
                onclick={() => open({ files: [draft.id], kind: "draft" })}
              >
                <FileIcon kind="project" />
                <span class="clipped">{draft.title}</span>
                <span class="muted detail">{dated(draft.savedAt)}</span>
              </button>
              <button
                class="quiet"
                aria-label="Discard {draft.title}"
                data-tip="Discard"
                onclick={() => discard(draft)}
              >
                <Trash size={14} />
              </button>
            </li>
          {/each}
        </ul>
      </section>
    {/if}
    {#if start.recent.length > 0}
      <section aria-label="Recent">
        <h3 class="muted">Recent</h3>
        <ul>
          {#each start.recent as { id, name, kind, place } (id)}
            <li>
              <button class="choice" onclick={() => open({ files: [id] })}>
                <FileIcon {kind} />
                <span class="clipped">{name}</span>
                <span class="muted detail clipped grow">{place}</span>
              </button>
            </li>
          {/each}
        </ul>
      </section>
    {/if}
  </div>
{/if}

<style>
  .lists {
    display: grid;
    grid-auto-columns: minmax(0, 1fr);
    grid-auto-flow: column;
    gap: 24px;
  }

  ul {
    max-height: 105px;
    margin: 6px -8px 0;
    overflow-y: auto;
  }

  .detail {
    font-size: 12px;
  }
</style>
