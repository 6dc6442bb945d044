import { graphSpace } from "./graph-space.ts";
import type { NeighbourGraph } from "./neighbour-kernel.ts";

/** The state of each row in a labelling. It lies in one buffer, so that one copy moves it all. */
export class RowStates {
  readonly labels: Int32Array;
  /** The weight of the row's edges to other labels, less that of those to its own. */
  readonly edgeBalance: Float32Array;
  /** 1 if its best label may have changed. */
  readonly dirty: Uint8Array;

  constructor(
    count: number,
    readonly bytes = new Uint8Array(STATE_BYTES * wholeVectors(count)),
  ) {
    const column = 4 * wholeVectors(count);
    this.labels = new Int32Array(bytes.buffer, 0, count);
    this.edgeBalance = new Float32Array(bytes.buffer, column, count);
    this.dirty = new Uint8Array(bytes.buffer, 2 * column, count);
  }
}

/** Label 0 is an outlier, and label i + 1 is `structures[i]`. */
export interface LabelState {
  readonly rows: RowStates;
  /** No `gains` may change once the kernel has seen them. */
  readonly structures: readonly { readonly gains: Float32Array }[];
  /** The number of rows of each label. */
  readonly sizes: number[];
  /** The total weight of the edges whose ends differ in label. */
  cut: number;
  /** For each label, whether its rows have changed since its last re-fit. */
  readonly stale: boolean[];
}

const STATE_BYTES = 9;
/** The words of `Field` in `assembly/graphs/field.ts` that belong to the problem, and to a labelling. */
const PROBLEM_WORDS = 9;
const LABELLING_WORDS = 6;
/** Sizes, staleness, priors and scores. */
const LISTS = 4;

function wholeVectors(count: number): number {
  return 4 * Math.ceil(count / 4);
}

/**
 * The loops over one problem's graphs. Each call copies a labelling in and, if it edits it, out again,
 * which takes far less than the loop. The graphs and the gains are copied only when they change.
 */
export class LabelKernel {
  private readonly space = graphSpace();
  private readonly count: number;
  private readonly padded: number;
  private generation = -1;
  /** Addresses. The gains and the lists for each label come last, since their number changes. */
  private at = { field: 0, rows: 0, list: 0, results: 0, gains: 0 };
  private listsAt = 0;
  private readonly storedGains: Float32Array[] = [];

  constructor(
    private readonly graph: NeighbourGraph,
    private readonly viewGraphs: readonly NeighbourGraph[] = [],
  ) {
    this.count = graph.starts.length - 1;
    this.padded = wholeVectors(this.count);
  }

  /**
   * Each row's connected component, from 1, in the subgraph of these rows and edges of at least
   * this weight.
   */
  componentsOf(rows: Int32Array, minWeight: number): Int32Array {
    const { space } = this;
    const list = this.loadList(rows);
    const { field, results } = this.at;
    space.exports.findComponents(field, list, rows.length, minWeight, results);
    return rows.map((row) => space.integers[results / 4 + row]);
  }

  /** The rows of the largest of those components, in their order. */
  largestComponent(rows: Int32Array, minWeight: number): Int32Array {
    const { space } = this;
    const list = this.loadList(rows);
    const { field, results } = this.at;
    const size = space.exports.keepLargestComponent(field, list, rows.length, minWeight, results);
    return space.integers.slice(list / 4, list / 4 + size);
  }

  assign(state: LabelState, rows: Int32Array, label: number): void {
    this.space.exports.assignRows(this.load(state), this.loadList(rows), rows.length, label);
    this.unload(state);
  }

  /** Marks as dirty the rows for which this label comes within `slack` nats of their own. */
  markContested(state: LabelState, label: number, slack: number): void {
    this.space.exports.markContested(this.load(state), label, slack);
    this.unload(state);
  }

  /** Gives each row of a label to the best of the rest, and moves the rows' higher labels down by one. */
  removeLabel(state: LabelState, label: number): void {
    this.space.exports.removeLabel(this.load(state), label);
    this.unload(state);
  }

  /** Gives each dirty row its best label, until none changes or the sweeps are used up. */
  relabel(state: LabelState, priors: readonly number[], smoothness: number, sweeps: number): void {
    const field = this.load(state, priors);
    for (let sweep = 0; sweep < sweeps; sweep++) {
      if (!this.space.exports.sweep(field, smoothness)) break;
    }
    this.unload(state);
  }

  /** `energy` less each row's gain under its own label. */
  subtractGains(state: LabelState, energy: number): number {
    return this.space.exports.subtractGains(this.load(state), energy);
  }

  /**
   * For each label, the total weight of the edges in either view that lead to another structure. It
   * is 0 from `maxSize` rows on. A view that holds until the next call.
   */
  overlaps(state: LabelState, maxSize: number): Float64Array {
    this.space.exports.sumOverlaps(this.load(state), maxSize);
    const { length } = state.sizes;
    const end = this.listsAt / 8 + 1 + LISTS * length;
    return this.space.doubles.subarray(end - length, end);
  }

  /** The log-odds of each row's label against all others, given its neighbours' labels. */
  labelLogOdds(state: LabelState, priors: readonly number[], smoothness: number): Float64Array {
    const field = this.load(state, priors);
    const { results } = this.at;
    this.space.exports.findLogOdds(field, smoothness, results);
    return this.space.doubles.slice(results / 8, results / 8 + this.count);
  }

  private loadGraphs(): void {
    const { space, count, padded, viewGraphs } = this;
    space.clear();
    const graphs = [this.graph, ...viewGraphs].flatMap(({ starts, ends, weights }) =>
      [starts, ends, weights].map((values) => space.store(values)),
    );
    const words = PROBLEM_WORDS + LABELLING_WORDS;
    const [field, rows, marks, queue, list, results, gains] = [
      4 * (words + graphs.length),
      STATE_BYTES * padded,
      count,
      4 * count,
      4 * count,
      8 * count,
      4 * padded,
    ].map((bytes) => space.allocate(bytes));
    const columns = [0, 1, 2].map((column) => rows + 4 * padded * column);
    space.integers.set(
      [count, padded, viewGraphs.length, ...columns, gains, marks, queue],
      field / 4,
    );
    space.integers.set(graphs, field / 4 + words);
    space.bytes.fill(0, marks, marks + count).fill(0, gains, gains + 4 * padded);
    this.at = { field, rows, list, results, gains };
    this.storedGains.length = 0;
    this.generation = space.generation;
  }

  /** `rows` are distinct. */
  private loadList(rows: Int32Array): number {
    if (this.generation !== this.space.generation) this.loadGraphs();
    this.space.integers.set(rows, this.at.list / 4);
    return this.at.list;
  }

  private load(state: LabelState, priors?: readonly number[]): number {
    if (this.generation !== this.space.generation) this.loadGraphs();
    const { space, padded, storedGains, at } = this;
    const { structures, sizes, stale } = state;
    const { length } = sizes;
    const listsAt = (this.listsAt = at.gains + 4 * padded * length);
    space.reserve(listsAt + 8 * (1 + LISTS * length));
    const { bytes, integers, floats, doubles } = space;
    bytes.set(state.rows.bytes, at.rows);
    // The lists overwrite the gains of any higher labels.
    while (storedGains.length > structures.length) storedGains.pop();
    for (let i = 0; i < structures.length; i++) {
      const { gains } = structures[i];
      if (i < storedGains.length && storedGains[i] === gains) continue;
      floats.set((storedGains[i] = gains), at.gains / 4 + padded * (i + 1));
    }

    const words = at.field / 4 + PROBLEM_WORDS;
    integers[words] = length;
    integers[words + 1] = listsAt;
    for (let list = 0; list < LISTS; list++)
      integers[words + 2 + list] = listsAt + 8 * (1 + list * length);
    doubles[listsAt / 8] = state.cut;
    for (let label = 0, place = listsAt / 8 + 1; label < length; label++, place++) {
      doubles[place] = sizes[label];
      doubles[place + length] = stale[label] ? 1 : 0;
      doubles[place + 2 * length] = priors ? priors[label] : 0;
    }
    return at.field;
  }

  private unload(state: LabelState): void {
    const { bytes, doubles } = this.space;
    const { rows, sizes, stale } = state;
    const { length } = sizes;
    rows.bytes.set(bytes.subarray(this.at.rows, this.at.rows + rows.bytes.length));
    state.cut = doubles[this.listsAt / 8];
    for (let label = 0, place = this.listsAt / 8 + 1; label < length; label++, place++) {
      sizes[label] = doubles[place] | 0;
      stale[label] = doubles[place + length] > 0;
    }
  }
}
