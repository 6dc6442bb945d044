<!-- The shown rows as a table, linked to the photos. Only the visible lines are in the DOM. -->
<script lang="ts">
  import { untrack } from "svelte";
  import { innerHeight } from "svelte/reactivity/window";
  import { Virtualizer } from "virtua/svelte";
  import { withRepeats } from "../../core/project/repeats.ts";
  import { rowsWhere } from "../../core/project/rows.ts";
  import Swatch from "../controls/Swatch.svelte";
  import type { EditedPair } from "../state/edited-pair.svelte.ts";
  import { columnsOf, sortRows } from "./columns.ts";

  const { pair }: { pair: EditedPair } = $props();

  /** In CSS pixels. */
  const LINE = 24;

  /** A low window leaves more of its height to the photos. */
  const visibleLines = $derived((innerHeight.current ?? 0) < 700 ? 5 : 8);

  let sorting = $state.raw({ title: "Row", descending: false });
  let grid: HTMLElement;
  /** The row that Shift extends a range from, and the one that the arrow keys move from. */
  let [anchor, last] = [0, -1];

  const { selection, pointing } = $derived(pair);
  const columns = $derived(columnsOf(pair));
  const rows = $derived.by(() => {
    const { labels, shows } = pair.legend;
    const column = columns.find(({ title }) => title === sorting.title) ?? columns[0];
    return sortRows(
      rowsWhere(labels.length, (row) => shows(labels[row])),
      column,
      sorting.descending,
    );
  });

  /** The list only indexes them, so a copy as a plain array would be wasted. */
  const lines = $derived(rows as unknown as number[]);

  function scrollTo(line: number): void {
    if (line < 0) return;
    grid.scrollTop = Math.max(
      Math.min(grid.scrollTop, line * LINE),
      (line + 1 - visibleLines) * LINE,
    );
  }

  function choose(line: number, { shiftKey, ctrlKey, metaKey }: MouseEvent | KeyboardEvent): void {
    last = rows[line];
    if (!shiftKey) anchor = last;
    const from = Math.max(0, rows.indexOf(anchor));
    const range = rows.subarray(Math.min(from, line), Math.max(from, line) + 1);
    const toggles = selection.mask[last] && !shiftKey ? "subtract" : "add";
    const mode = ctrlKey || metaKey ? toggles : "replace";
    // Deselecting takes just that row, which is the way to delete one repeat and keep the other.
    selection.pick(mode === "subtract" ? range : withRepeats(pair.document.points, range), mode);
    pair.viewport.reveal(last);
    scrollTo(line);
  }

  function move(event: KeyboardEvent): void {
    const page = visibleLines;
    const by = {
      ArrowUp: -1,
      ArrowDown: 1,
      PageUp: -page,
      PageDown: page,
      Home: -Infinity,
      End: Infinity,
    }[event.key];
    if (!by || rows.length === 0) return;
    event.preventDefault();
    choose(Math.max(0, Math.min(rows.length - 1, rows.indexOf(last) + by)), event);
  }

  // A row that is picked on the photos is scrolled into view.
  $effect(() => {
    const row = selection.single;
    if (row === null) return;
    anchor = last = selection.mask[last] ? last : row;
    untrack(() => scrollTo(rows.indexOf(last)));
  });
</script>

<div
  class="table number"
  role="grid"
  aria-label="Matches"
  aria-rowcount={rows.length + 1}
  aria-multiselectable="true"
  tabindex="0"
  style:--line-height="{LINE}px"
  style:--columns={columns.length - 2}
  style:height="{(visibleLines + 1) * LINE + 1}px"
  bind:this={grid}
  onkeydown={move}
  onpointerleave={() => (pointing.row = null)}
>
  <div class="line head" role="row" aria-rowindex={1}>
    {#each columns as { title } (title)}
      {@const isSorted = title === sorting.title}
      <div
        role="columnheader"
        aria-sort={isSorted ? (sorting.descending ? "descending" : "ascending") : undefined}
      >
        <button onclick={() => (sorting = { title, descending: isSorted && !sorting.descending })}>
          {title}
        </button>
      </div>
    {/each}
  </div>
  <Virtualizer data={lines} itemSize={LINE} bufferSize={2 * LINE} startMargin={LINE}>
    {#snippet children(row, line)}
      <div
        class="line"
        class:hovered={row === pointing.row}
        role="row"
        tabindex="-1"
        aria-rowindex={line + 2}
        aria-selected={selection.mask[row] === 1}
        onmousedown={(event) => {
          event.preventDefault();
          grid.focus();
          choose(line, event);
        }}
        ondblclick={() => pair.viewport.zoomTo([row])}
        onpointerenter={() => (pointing.row = row)}
      >
        {#each columns as { title, textOf } (title)}
          <div class="row" role="gridcell">
            {#if title === "Label"}<Swatch
                entry={pair.legend.of(pair.legend.labels[row])}
                size={12}
              />{/if}
            <span class="clipped">{textOf(row)}</span>
          </div>
        {/each}
      </div>
    {/snippet}
  </Virtualizer>
</div>

<style>
  .table {
    flex: none;
    overflow: auto;
    overflow-anchor: none;
    border-top: 1px solid var(--line);
    font-size: 12px;
  }

  .line {
    display: grid;
    grid-template-columns: 56px minmax(0, 2fr) repeat(var(--columns), minmax(0, 1fr));
    min-width: calc(170px + 60px * var(--columns));
    height: var(--line-height);
    padding-right: 12px;
  }

  .line > div {
    display: flex;
    justify-content: end;
  }

  .line > :nth-child(2) {
    justify-content: start;
    padding-left: 20px;
  }

  .head {
    position: sticky;
    top: 0;
    background: var(--panel);
    box-shadow: 0 1px var(--line);
    color: var(--muted);
    white-space: nowrap;
  }

  [aria-sort] {
    color: var(--text);
  }

  [aria-sort] button::before {
    content: "↑ " / "";
  }

  [aria-sort="descending"] button::before {
    content: "↓ " / "";
  }

  .hovered {
    background: var(--wash);
  }

  [aria-selected="true"] {
    background: var(--accent-wash);
  }
</style>
