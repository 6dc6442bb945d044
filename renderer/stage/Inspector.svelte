<!-- One row in detail: both its patches, its label, and its residual to each structure. -->
<script lang="ts">
  import Lock from "@lucide/svelte/icons/lock";
  import { rowNoun, whole } from "../../core/counting.ts";
  import { OUTLIER } from "../../core/project/document.ts";
  import { withRepeats } from "../../core/project/repeats.ts";
  import { distancesOf } from "../../core/project/residuals.ts";
  import { pointOf } from "../../core/geometry/views.ts";
  import { rowOf } from "../../core/points.ts";
  import Swatch from "../controls/Swatch.svelte";
  import type { EditedPair } from "../state/edited-pair.svelte.ts";
  import { distance, referenceName } from "../wording.ts";
  import Loupe from "./Loupe.svelte";

  const { pair, row }: { pair: EditedPair; row: number } = $props();

  /** Past the columns that there is room for, the farthest structures are left out. */
  const COLUMN_LINES = 5;
  const MAX_COLUMNS = 3;
  /** In CSS pixels: the width of a column, and of all the rest. */
  const COLUMN_WIDTH = 150;
  const OTHER_WIDTH = 280;
  /** In CSS pixels: the card gets out of the way of a row that lies this near the top. */
  const CLEARANCE = 150;
  /** In CSS pixels. Beside stacked photos the free room is at the sides, and the card stands upright. */
  const UPRIGHT_WIDTH = 204;

  const { points, locked, doubt, labelSource } = $derived(pair.document);
  const { views, shown, projections, size, arrangement } = $derived(pair.viewport);
  const isUpright = $derived(arrangement === "stacked");
  const own = $derived(pair.legend.of(pair.legend.labels[row]));
  const theirs = $derived.by(() => {
    const { comparison, document, legend } = pair;
    if (!document.reference || !comparison?.differing.includes(row)) return null;
    return legend.ofReference(document.reference[row], comparison.pairing);
  });
  const copies = $derived(withRepeats(points, [row]).length);
  const room = $derived(isUpright ? 1 : Math.floor((size.width - OTHER_WIDTH) / COLUMN_WIDTH));
  const distances = $derived(
    distancesOf(pair.document, rowOf(points, row)).slice(
      0,
      COLUMN_LINES * Math.max(1, Math.min(MAX_COLUMNS, room)),
    ),
  );
  const columns = $derived(Math.max(1, Math.ceil(distances.length / COLUMN_LINES)));
  const isInTheWay = $derived(
    shown.some((view) => {
      const { x, y } = projections[view].toScreen(pointOf(points, row, view));
      return isUpright ? x > size.width - UPRIGHT_WIDTH : y < CLEARANCE;
    }),
  );
</script>

<section
  class="inspector floating"
  class:upright={isUpright}
  class:aside={isInTheWay}
  style:width={isUpright ? `${UPRIGHT_WIDTH - 8}px` : null}
  aria-label="Inspector"
>
  {#each views as view (view)}
    {@const photo = pair.photoIn(view)}
    {#if photo}<Loupe {pair} {row} {view} {photo} side={isUpright ? 88 : 112} />{/if}
  {/each}
  <div class="facts">
    <header>
      <strong class="clipped">{own.label === OUTLIER ? "Outlier" : own.name}</strong>
      {#if locked[row]}
        <span class="muted"><Lock size={11} /> locked</span>
      {:else if labelSource === "fit"}
        <span class="muted">{Math.round(100 * doubt[row])}% doubt</span>
      {/if}
      <span class="muted number">
        {rowNoun(pair.document)}
        {whole(row + 1)}{copies > 1 ? ` ×${copies}` : ""}
      </span>
    </header>
    {#if theirs}
      <p>
        <span class="muted clipped">{referenceName(pair.history)}:</span>
        <Swatch entry={theirs} size={12} />
        <span class="clipped">{theirs.name}</span>
      </p>
    {/if}
    <ul aria-label="Residuals" style:--lines={Math.ceil(distances.length / columns)}>
      {#each distances as { label, residual } (label)}
        <li class:own={label === own.label}>
          <Swatch entry={pair.legend.of(label)} size={12} />
          <span class="clipped">{pair.legend.of(label).name}</span>
          <span class="number">{distance(pair.document, residual)}</span>
        </li>
      {/each}
    </ul>
  </div>
</section>

<style>
  .inspector {
    position: absolute;
    top: 4px;
    left: 50%;
    translate: -50%;
    display: flex;
    gap: 6px;
    width: max-content;
    max-width: calc(100% - 20px);
    padding: 6px;
    overflow: hidden;
    font-size: 12px;
    pointer-events: none;
  }

  .aside:not(.upright) {
    top: auto;
    bottom: 4px;
  }

  .upright {
    left: auto;
    right: 4px;
    translate: none;
    flex-wrap: wrap;
  }

  .upright.aside {
    left: 4px;
  }

  .upright .facts {
    width: 100%;
    min-width: 0;
    padding: 0 2px;
  }

  .upright header {
    flex-wrap: wrap;
    row-gap: 0;
  }

  .upright header .number {
    flex-basis: 100%;
    padding: 0;
  }

  .facts {
    min-width: 220px;
    padding: 3px 6px;
  }

  header,
  p,
  li {
    display: flex;
    align-items: center;
    gap: 6px;
    white-space: nowrap;
  }

  p .clipped,
  strong {
    max-width: 140px;
  }

  strong {
    font-weight: 600;
  }

  ul {
    display: grid;
    grid-auto-flow: column;
    grid-template-rows: repeat(var(--lines), auto);
    column-gap: 18px;
    margin-top: 4px;
  }

  li {
    min-width: 130px;
    color: var(--muted);
    line-height: 17px;
  }

  li .clipped {
    max-width: 110px;
  }

  .own {
    color: var(--text);
  }

  .number {
    margin-left: auto;
    padding-left: 6px;
  }
</style>
