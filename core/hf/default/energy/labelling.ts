import { RowStates, type LabelState } from "../../../kernels/label-kernel.ts";
import type { Problem } from "../problem.ts";
import type { Structure } from "./structure.ts";

/** Log-odds of 400 to 1. Priors and neighbours rarely outweigh them. */
export const NEGLIGIBLE = 6;

/**
 * Structures and the labels of all rows, with the sums for the energy kept up to date. Label 0 is
 * an outlier, and label i + 1 is `structures[i]`. A move edits a clone, which marks the rows to
 * relabel as dirty and the structures to re-fit as stale.
 */
export class Labelling implements LabelState {
  readonly labels: Int32Array;

  private constructor(
    readonly problem: Problem,
    readonly structures: Structure[],
    readonly rows: RowStates,
    readonly sizes: number[],
    public cut: number,
    readonly stale: boolean[],
  ) {
    this.labels = rows.labels;
  }

  static allOutliers(problem: Problem): Labelling {
    const { count } = problem.points;
    const { starts, weights } = problem.graph;
    const rows = new RowStates(count);
    const { edgeBalance } = rows;
    for (let row = 0; row < count; row++) {
      for (let edge = starts[row]; edge < starts[row + 1]; edge++)
        edgeBalance[row] -= weights[edge];
    }
    return new Labelling(problem, [], rows, [count], 0, [false]);
  }

  /** `problem` may differ in its lens or locks. */
  clone(problem = this.problem): Labelling {
    const rows = new RowStates(this.labels.length, this.rows.bytes.slice());
    rows.dirty.fill(0);
    return new Labelling(
      problem,
      this.structures.slice(),
      rows,
      this.sizes.slice(),
      this.cut,
      this.stale.slice().fill(false),
    );
  }

  /** The locked labels that have a structure. */
  get lockedLabels(): Set<number> {
    return new Set(this.structures.flatMap(({ lockedLabel }) => lockedLabel ?? []));
  }

  /** The number of structures that the user sees: those of one locked label count once. */
  get labelCount(): number {
    const unlocked = this.structures.filter(({ lockedLabel }) => lockedLabel === undefined);
    return unlocked.length + this.lockedLabels.size;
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
    return this.problem.kernel.rowsLabelled(this.labels, label, Math.min(most, this.sizes[label]));
  }

  assign(rows: Int32Array, label: number): void {
    this.problem.field.assign(this, rows, label);
  }

  /** Adds a structure that was fitted to these rows, and returns its label. */
  add(structure: Structure, rows: Int32Array): number {
    const label = this.structures.push(structure);
    this.sizes.push(0);
    this.stale.push(false);
    this.assign(rows, label);
    this.replace(label, structure);
    return label;
  }

  replace(label: number, structure: Structure): void {
    this.structures[label - 1] = structure;
    this.stale[label] = false;
    this.problem.field.markContested(this, label, NEGLIGIBLE);
  }

  /** Gives each row of a structure to the best of the rest. Higher labels move down by one. */
  remove(label: number): void {
    this.problem.field.removeLabel(this, label);
    this.structures.splice(label - 1, 1);
    this.sizes.splice(label, 1);
    this.stale.splice(label, 1);
  }
}
