<!-- The confusion matrix: the pair's labels by rows, the reference's by columns. A cell selects its rows. -->
<script lang="ts">
  import { whole } from "../../core/counting.ts";
  import type { ConfusionMatrix } from "../../core/project/compare-labels.ts";
  import { rowsWhere } from "../../core/project/rows.ts";
  import Swatch from "../controls/Swatch.svelte";
  import type { EditedPair } from "../state/edited-pair.svelte.ts";

  interface Props {
    pair: EditedPair;
    matrix: ConfusionMatrix;
    pairing: ReadonlyMap<number, number>;
    whose: string;
  }

  const { pair, matrix, pairing, whose }: Props = $props();

  /** A larger matrix could not be read, and would slow every edit. */
  const MAX_CELLS = 1600;

  const columns = $derived(
    matrix.truth.map((theirs) => ({ theirs, entry: pair.legend.ofReference(theirs, pairing) })),
  );

  function select(mine: number, theirs: number): void {
    const { labels, reference } = pair.document;
    pair.legend.hidden.clear();
    pair.selection.pick(
      rowsWhere(labels.length, (row) => labels[row] === mine && reference?.[row] === theirs),
    );
  }
</script>

{#if matrix.found.length * columns.length <= MAX_CELLS}
  <div>
    <p class="row muted"><span>Mine ↓</span><span class="clipped grow">{whose}</span>→</p>
    <div class="scroller">
      <table class="number" aria-label="Confusion matrix">
        <thead>
          <tr>
            <td></td>
            {#each columns as { theirs, entry } (theirs)}
              <th scope="col" aria-label={entry.name} data-tip="{whose}: {entry.name}">
                <Swatch {entry} size={14} />
              </th>
            {/each}
          </tr>
        </thead>
        <tbody>
          {#each matrix.found as mine (mine)}
            {@const own = pair.legend.of(mine)}
            <tr>
              <th scope="row" aria-label={own.name} data-tip="Mine: {own.name}">
                <span class="row"><Swatch entry={own} size={14} />{mine}</span>
              </th>
              {#each columns as { theirs, entry } (theirs)}
                {@const count = matrix.count(mine, theirs)}
                <td>
                  {#if count > 0}
                    <button
                      class:differs={pairing.get(mine) !== theirs}
                      data-tip="Select: {own.name} here, {entry.name} in {whose}"
                      onclick={() => select(mine, theirs)}
                    >
                      {whole(count)}
                    </button>
                  {:else}
                    <span class="muted">·</span>
                  {/if}
                </td>
              {/each}
            </tr>
          {/each}
        </tbody>
      </table>
    </div>
  </div>
{/if}

<style>
  p,
  table {
    font-size: 11px;
  }

  p .grow {
    text-align: end;
  }

  .scroller {
    margin-top: 4px;
    overflow-x: auto;
  }

  table {
    width: 100%;
    border-spacing: 2px;
    text-align: center;
  }

  th,
  td {
    padding: 0;
    font-weight: 400;
  }

  thead th {
    line-height: 0;
  }

  tbody th {
    position: sticky;
    left: 0;
    width: 30px;
    background: var(--panel);
  }

  th .row {
    gap: 2px;
  }

  button {
    width: 100%;
    min-width: 24px;
    height: 24px;
    padding: 0 2px;
    border-radius: 4px;
    background: var(--wash);
    text-align: center;
  }

  button:hover {
    outline: 1px solid var(--muted);
  }

  .differs {
    background: var(--warning-wash);
    color: var(--warning);
    font-weight: 600;
  }
</style>
