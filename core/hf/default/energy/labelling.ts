import type { Problem } from "../problem.ts";
import type { Structure } from "./structure.ts";

/** Odds of this many nats are 400 to 1. Priors and neighbours rarely outweigh them. */
export const NEGLIGIBLE = 6;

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
    /** For each label, the total weight of the edges in either view that lead to another structure. */
    readonly overlaps: number[],
    /** For each row, the weight of its edges to other labels, less that of those to its own. */
    readonly pulls: Float32Array,
    /** For each row, the weight of its edges in either view to structures other than its own. */
    readonly rivals: Float32Array,
    /** 1 for the rows whose best label may have changed. */
    readonly waiting: Uint8Array,
    /** For each label, whether its rows have changed since its last re-fit. */
    readonly stale: boolean[],
  ) {}

  static allOutliers(problem: Problem): Labelling {
    const { count } = problem.points;
    const waiting = new Uint8Array(count);
    const { starts, weights } = problem.graph;
    const pulls = new Float32Array(count);
    for (let row = 0; row < count; row++) {
      for (let edge = starts[row]; edge < starts[row + 1]; edge++) pulls[row] -= weights[edge];
    }
    return new Labelling(
      problem,
      [],
      new Int32Array(count),
      [count],
      0,
      [0],
      pulls,
      new Float32Array(count),
      waiting,
      [false],
    );
  }

  /** `problem` may differ in its lens. */
  clone(problem = this.problem): Labelling {
    return new Labelling(
      problem,
      this.structures.slice(),
      this.labels.slice(),
      this.sizes.slice(),
      this.cut,
      this.overlaps.slice(),
      this.pulls.slice(),
      this.rivals.slice(),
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

  assign(row: number, label: number): void {
    const { labels, waiting, overlaps, pulls, rivals } = this;
    const before = labels[row];
    if (before === label) return;
    const { graph, viewGraphs } = this.problem;
    let cut = 0;
    for (let edge = graph.starts[row]; edge < graph.starts[row + 1]; edge++) {
      const end = graph.ends[edge];
      const change = graph.weights[edge] * (+(labels[end] === before) - +(labels[end] === label));
      cut += change;
      pulls[end] += 2 * change;
      waiting[end] = 1;
    }
    this.cut += cut;
    pulls[row] += 2 * cut;
    rivals[row] = 0;
    for (const { starts, ends, weights } of viewGraphs) {
      for (let edge = starts[row]; edge < starts[row + 1]; edge++) {
        const other = labels[ends[edge]];
        const gained = label !== 0 && label !== other ? weights[edge] : 0;
        const lost = before !== 0 && before !== other ? weights[edge] : 0;
        rivals[ends[edge]] += gained - lost;
        waiting[ends[edge]] = 1;
        if (other === 0) continue;
        if (other !== label) rivals[row] += weights[edge];
        overlaps[label] += gained;
        overlaps[before] -= lost;
        overlaps[other] += gained - lost;
      }
    }
    labels[row] = label;
    this.sizes[before]--;
    this.sizes[label]++;
    this.stale[before] = this.stale[label] = true;
  }

  /** Adds a structure that was fitted to these rows, and returns its label. */
  add(structure: Structure, rows: Int32Array): number {
    const label = this.structures.length + 1;
    this.sizes.push(0);
    this.overlaps.push(0);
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
      if (gains[row] + NEGLIGIBLE > own) waiting[row] = 1;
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
    this.overlaps.splice(label, 1);
    this.stale.splice(label, 1);
  }
}
