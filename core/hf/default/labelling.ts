import type { Problem } from "./problem.ts";
import type { Structure } from "./structure.ts";

/** Priors and neighbours rarely outweigh this many nats between a row's gains. */
const CONTEST_MARGIN = 6;

/**
 * Structures and the labels of all rows, with the sums that its energy needs kept up to date. Label
 * 0 is an outlier, and label i + 1 is `structures[i]`. A move edits a clone, and the clone remembers
 * which rows and structures the edit has unsettled.
 */
export class Labelling {
  private constructor(
    readonly problem: Problem,
    readonly structures: Structure[],
    readonly labels: Int32Array,
    /** The number of rows of each label. */
    readonly sizes: number[],
    /** The total weight of the edges whose ends differ in label. */
    public cut: number,
    /** 1 for the rows whose best label may have changed. */
    readonly waiting: Uint8Array,
    /** For each label, whether its rows have changed since its last re-fit. */
    readonly stale: boolean[],
  ) {}

  static allOutliers(problem: Problem): Labelling {
    const { count } = problem.points;
    const waiting = new Uint8Array(count);
    return new Labelling(problem, [], new Int32Array(count), [count], 0, waiting, [false]);
  }

  clone(): Labelling {
    return new Labelling(
      this.problem,
      this.structures.slice(),
      this.labels.slice(),
      this.sizes.slice(),
      this.cut,
      new Uint8Array(this.labels.length),
      this.stale.map(() => false),
    );
  }

  structure(label: number): Structure {
    return this.structures[label - 1];
  }

  /** The labels of the structures, the smallest first. */
  bySize(): number[] {
    return this.structures.map((_, i) => i + 1).sort((a, b) => this.sizes[a] - this.sizes[b]);
  }

  /** The first `most` rows of a label. */
  rowsOf(label: number, most = Infinity): Int32Array {
    const rows = new Int32Array(Math.min(most, this.sizes[label]));
    for (let row = 0, found = 0; found < rows.length; row++) {
      if (this.labels[row] === label) rows[found++] = row;
    }
    return rows;
  }

  /** The total weight of the edges from a row to others of its label. */
  tieOf(row: number): number {
    const { starts, ends, weights } = this.problem.graph;
    let tie = 0;
    for (let edge = starts[row]; edge < starts[row + 1]; edge++) {
      if (this.labels[ends[edge]] === this.labels[row]) tie += weights[edge];
    }
    return tie;
  }

  /** What these inliers would lose, in nats, if they all lay on `other`. Pinned ones are left out. */
  lossUnder(other: Structure, rows: Int32Array): number {
    const { pinned } = this.problem;
    let loss = 0;
    for (const row of rows) {
      if (pinned && pinned[row] > 0) continue;
      loss += this.structure(this.labels[row]).gains[row] - other.gains[row];
    }
    return loss;
  }

  assign(row: number, label: number): void {
    const { labels, waiting } = this;
    const before = labels[row];
    if (before === label) return;
    const { starts, ends, weights } = this.problem.graph;
    let change = 0;
    for (let edge = starts[row]; edge < starts[row + 1]; edge++) {
      const other = labels[ends[edge]];
      if (other === before) change += weights[edge];
      else if (other === label) change -= weights[edge];
      waiting[ends[edge]] = 1;
    }
    this.cut += change;
    labels[row] = label;
    this.sizes[before]--;
    this.sizes[label]++;
    this.stale[before] = this.stale[label] = true;
  }

  /** Adds a structure that was fitted to these rows, and returns its label. */
  add(structure: Structure, rows: Int32Array): number {
    const label = this.structures.length + 1;
    this.sizes.push(0);
    for (const row of rows) this.assign(row, label);
    this.replace(label, structure);
    return label;
  }

  replace(label: number, structure: Structure): void {
    const { labels, waiting, structures } = this;
    structures[label - 1] = structure;
    this.stale[label] = false;
    const { gains } = structure;
    for (let row = 0; row < labels.length; row++) {
      const own = labels[row] === 0 ? 0 : structures[labels[row] - 1].gains[row];
      if (gains[row] + CONTEST_MARGIN > own) waiting[row] = 1;
    }
  }

  /** Gives each row of a structure to the best of the rest. Higher labels move down by one. */
  remove(label: number): void {
    const { labels, structures } = this;
    for (const row of this.rowsOf(label)) {
      let best = 0;
      let bestGain = 0;
      for (let other = 1; other <= structures.length; other++) {
        const gain = structures[other - 1].gains[row];
        if (other === label || gain <= bestGain) continue;
        best = other;
        bestGain = gain;
      }
      this.assign(row, best);
      this.waiting[row] = 1;
    }
    for (let row = 0; row < labels.length; row++) if (labels[row] > label) labels[row]--;
    structures.splice(label - 1, 1);
    this.sizes.splice(label, 1);
    this.stale.splice(label, 1);
  }
}
