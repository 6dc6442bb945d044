<!-- A structure's residuals. A drag across them, or the arrow keys, select the rows in that range. -->
<script lang="ts">
  import { rowsLabelled, type SelectionMode } from "../../core/project/rows.ts";
  import { residualsTo } from "../../core/geometry/fit-model.ts";
  import type { FittedModel } from "../../core/geometry/fitted-model.ts";
  import { selectRows } from "../../core/points.ts";
  import type { EditedPair } from "../state/edited-pair.svelte.ts";
  import { modeOf } from "../state/selection.svelte.ts";
  import { distance, rough } from "../wording.ts";

  const { pair, label, fitted }: { pair: EditedPair; label: number; fitted: FittedModel } =
    $props();

  /** The bins span this many noise scales, and the last one holds all that lies beyond. */
  const BINS = 32;
  const SPAN_SCALES = 8;

  const { model, points, labels } = $derived(pair.document);
  const binWidth = $derived((SPAN_SCALES * fitted.scale) / BINS);
  const rows = $derived(rowsLabelled(labels, label));
  const bins = $derived.by(() => {
    const residuals = residualsTo(model, fitted.parameters, selectRows(points, rows));
    const [width, binned] = [binWidth, new Uint8Array(residuals.length)];
    for (let i = 0; i < binned.length; i++) binned[i] = Math.min(BINS - 1, residuals[i] / width);
    return binned;
  });

  /** It takes plain arrays, since reading a derived value for each row is slow. */
  function tally(binned: Uint8Array, own: Int32Array, mask?: Uint8Array): number[] {
    const tallies = Array<number>(BINS).fill(0);
    for (let i = 0; i < binned.length; i++) tallies[binned[i]] += mask ? mask[own[i]] : 1;
    return tallies;
  }

  const totals = $derived(tally(bins, rows));
  const selected = $derived(tally(bins, rows, pair.selection.mask));
  const tallest = $derived(Math.max(...totals));

  /** The last range of bins that was selected, for as long as it is the selection. */
  let chosen = $state.raw<{ label: number; low: number; high: number; rows: Int32Array } | null>(
    null,
  );
  const range = $derived(
    chosen?.label === label && chosen.rows === pair.selection.rows ? chosen : null,
  );
  const words = $derived.by(() => {
    if (!range) return "Drag to select";
    const from = range.low * binWidth;
    if (range.high === BINS - 1) return `${distance(pair.document, from)} and more`;
    return `${rough(from)} to ${distance(pair.document, (range.high + 1) * binWidth)}`;
  });

  let drag: { from: number; before: Int32Array; mode: SelectionMode } | null = null;

  function select(ends: number[], before: Int32Array, mode: SelectionMode): void {
    const [low, high] = ends
      .map((bin) => Math.max(0, Math.min(BINS - 1, bin)))
      .sort((a, b) => a - b);
    pair.selection.preview(
      before,
      rows.filter((_, i) => bins[i] >= low && bins[i] <= high),
      mode,
    );
    chosen = { label, low, high, rows: pair.selection.rows };
  }

  function follow(event: PointerEvent & { currentTarget: Element }): void {
    const { left, width } = event.currentTarget.getBoundingClientRect();
    const bin = Math.floor((BINS * (event.clientX - left)) / width);
    if (event.type === "pointerdown") {
      event.currentTarget.setPointerCapture(event.pointerId);
      drag = { from: bin, before: pair.selection.rows, mode: modeOf(event) };
    }
    if (drag) select([drag.from, bin], drag.before, drag.mode);
  }

  /** The keys move the start of a range that runs to the far end, where the gross errors lie. */
  function step(event: KeyboardEvent): void {
    const by = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 }[event.key];
    if (!by) return;
    event.preventDefault();
    select([(range?.low ?? BINS) + by, BINS], pair.selection.rows, "replace");
  }
</script>

<div>
  <div
    class="bins"
    role="slider"
    tabindex="0"
    aria-label="Residual histogram"
    aria-valuemin={0}
    aria-valuemax={BINS}
    aria-valuenow={range?.low ?? BINS}
    aria-valuetext={words}
    style:color={pair.legend.of(label).colour}
    onpointerdown={follow}
    onpointermove={follow}
    onlostpointercapture={() => (drag = null)}
    onkeydown={step}
  >
    {#each totals as total, bin (bin)}
      <!-- A square-root scale, or the few large residuals would not show. -->
      <div class="bin" class:ranged={range && bin >= range.low && bin <= range.high}>
        <div
          style:height="{100 * Math.sqrt(total / tallest)}%"
          class:faint={!pair.selection.isEmpty && selected[bin] === 0}
        ></div>
      </div>
    {/each}
  </div>
  <p class="row muted number">
    <span>0</span><span>{words}</span><span>
      ≥ {distance(pair.document, (BINS - 1) * binWidth)}
    </span>
  </p>
</div>

<style>
  .bins {
    display: flex;
    height: 52px;
    border-bottom: 1px solid var(--line);
    cursor: col-resize;
    touch-action: none;
  }

  .bin {
    display: flex;
    flex: 1;
    align-items: end;
    padding: 2px 0.5px 0;
  }

  .ranged {
    background: var(--accent-wash);
  }

  .bin div {
    flex: 1;
    border-radius: 1.5px 1.5px 0 0;
    background: currentColor;
  }

  .faint {
    opacity: 0.45;
  }

  p {
    justify-content: space-between;
    padding-top: 2px;
    font-size: 11px;
  }
</style>
