<!-- Every pair of the open folder at a glance. The answer is the title of the one to open. -->
<script lang="ts">
  import TriangleAlert from "@lucide/svelte/icons/triangle-alert";
  import { onMount } from "svelte";
  import { Virtualizer } from "virtua/svelte";
  import type { FolderEntry, OpenFolder } from "../../host/server/contract.ts";
  import { runJob } from "../api/client.ts";
  import type { Asking } from "../state/dialogs.svelte.ts";
  import { messageOf } from "../state/notices.svelte.ts";
  import { workspace } from "../state/workspace.svelte.ts";
  import Dialog from "./Dialog.svelte";
  import OverviewCard from "./OverviewCard.svelte";
  import { withoutFlags } from "../without-flags.ts";

  const { answer }: Asking<string> = $props();

  type Card = FolderEntry | OpenFolder["failed"][number];

  /** In CSS pixels. */
  const [MIN_CARD_WIDTH, ROW_HEIGHT] = [200, 210];

  /** Ranking reads every pair. If it takes longer than this, the cards show by name meanwhile. */
  const PATIENCE_MS = 300;

  let width = $state(0);
  let scroller = $state<HTMLElement>();
  let isWaiting = $state(true);
  let progress = $state<number | null>(0);
  let fault = $state<string | null>(null);
  /** The order on show, and one that waits because the user has scrolled. */
  let ranking = $state.raw<readonly string[]>([]);
  let pending = $state.raw<readonly string[] | null>(null);

  const columns = $derived(Math.max(1, Math.floor(width / MIN_CARD_WIDTH)));
  const rows = $derived.by(() => {
    const places = new Map(ranking.map((title, place) => [title, place]));
    const placeOf = ({ title, status, failure }: FolderEntry): number =>
      places.get(title) ?? (failure ? -1 : status === "reviewed" ? ranking.length : 0);
    const entries = workspace.entries.toSorted((a, b) => placeOf(a) - placeOf(b));
    const cards: Card[] = [...(workspace.folder?.failed ?? []), ...entries];
    return Array.from({ length: Math.ceil(cards.length / columns) }, (_, row) =>
      cards.slice(row * columns, (row + 1) * columns),
    );
  });

  function showRanking(titles: readonly string[]): void {
    [ranking, pending] = [titles, null];
    scroller?.scrollTo(0, 0);
    scroller?.focus();
  }

  async function rank(folder: string, signal: AbortSignal): Promise<void> {
    try {
      await workspace.refreshFolder();
      signal.throwIfAborted();
      const onProgress = ({ fraction }: { fraction: number }): void => void (progress = fraction);
      const titles = await runJob("rankPairs", { folder }, { signal, onProgress });
      if (scroller?.scrollTop) pending = titles;
      else showRanking(titles);
    } catch (error) {
      fault = messageOf(error);
    }
    [progress, isWaiting] = [null, false];
  }

  onMount(() => {
    const closing = new AbortController();
    if (workspace.folder) void rank(workspace.folder.id, closing.signal);
    setTimeout(() => (isWaiting = false), PATIENCE_MS);
    return () => closing.abort();
  });

  /** The first card takes the focus. It cannot while the list hides it to measure it. */
  function focusFirst(item: HTMLElement): () => void {
    void ranking;
    let frame = requestAnimationFrame(function claim() {
      if (![scroller, document.body].includes(document.activeElement as HTMLElement)) return;
      item.querySelector("button")?.focus({ preventScroll: true });
      frame = requestAnimationFrame(claim);
    });
    return () => cancelAnimationFrame(frame);
  }
</script>

<Dialog title="Overview of {workspace.folder?.title}" width={1120} cancel={() => answer(null)}>
  <p class="row muted order">
    {#if progress !== null}
      Reading all pairs, to put first those that need attention
      <progress aria-label="Pairs read" value={progress}></progress>
    {:else if pending}
      {@const titles = pending}
      All pairs are read.
      <button class="button small" type="button" onclick={() => showRanking(titles)}>
        Show faults and doubt first
      </button>
    {:else}
      {fault ?? "Faults come first, then the largest share of doubt, and reviewed pairs last."}
    {/if}
  </p>
  <!-- svelte-ignore a11y_autofocus -->
  <div
    class="cards"
    role="list"
    tabindex="-1"
    autofocus
    bind:this={scroller}
    bind:clientWidth={width}
  >
    {#if !isWaiting && width > 0}
      <Virtualizer data={rows} itemSize={ROW_HEIGHT} bufferSize={ROW_HEIGHT}>
        {#snippet children(cards, row)}
          <div class="line" style:--columns={columns}>
            {#each cards as card, column (card.title)}
              <div role="listitem" {@attach row + column === 0 && !("cause" in card) && focusFirst}>
                {#if "cause" in card}
                  <div class="failed">
                    <span class="picture"><TriangleAlert size={28} /></span>
                    <span class="row">
                      <span class="clipped grow">{card.title}</span> <small>failed</small>
                    </span>
                    <small>{withoutFlags(card.cause)}</small>
                  </div>
                {:else}
                  <OverviewCard entry={card} open={() => answer(card.title)} />
                {/if}
              </div>
            {/each}
          </div>
        {/snippet}
      </Virtualizer>
    {/if}
  </div>
</Dialog>

<style>
  .order {
    flex: none;
    gap: 10px;
    min-height: 26px;
  }

  .cards {
    min-height: 210px;
    margin: 0 -6px;
    overflow-y: auto;
    scrollbar-gutter: stable;
    outline: none;
  }

  .line {
    display: grid;
    grid-template-columns: repeat(var(--columns), minmax(0, 1fr));
  }

  .failed {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 3px;
    padding: 6px;
  }

  .picture {
    display: grid;
    place-items: center;
    aspect-ratio: 4 / 3;
    border-radius: 5px;
    background: var(--sunken);
  }

  .picture,
  small {
    color: var(--warning);
  }

  small {
    font-size: 12px;
    overflow-wrap: anywhere;
  }
</style>
