/** How a labelling goes wrong, told by structures rather than by rows. */
import { structureLabels } from "../match-structures.ts";
import { confusionMatrix } from "./compare-labels.ts";
import { OUTLIER } from "./document.ts";
import { labelSizes } from "./rows.ts";

export interface StructureFaults {
  /** True structures that make up most of each of several found ones. */
  readonly split: number;
  /** True structures that lie mostly in a found one, which also holds most of another. */
  readonly merged: number;
  /** True structures that no found one stands for. */
  readonly missed: number;
  /** Found structures that stand for no true one. */
  readonly spurious: number;
  /** Rows of true structures that are called outliers. */
  readonly leftOut: number;
  /** True outliers that are given to a structure. */
  readonly takenIn: number;
}

/**
 * A found structure stands for a true one if over half of the rows of either lie in the other. Rows
 * whose true label is −1 are unknown and left out.
 */
export function structureFaults(found: Int32Array, truth: Int32Array): StructureFaults {
  const { count } = confusionMatrix(found, truth, new Map());
  const known = found.filter((_, row) => truth[row] >= 0);
  const [foundSizes, trueSizes] = [labelSizes(known), labelSizes(truth)];
  const [owns, trues] = [structureLabels(known), structureLabels(truth)];
  const isPartOf = (own: number, real: number): boolean =>
    2 * count(own, real) > (foundSizes.get(own) ?? 0);
  const holds = (own: number, real: number): boolean =>
    2 * count(own, real) > (trueSizes.get(real) ?? 0);
  const standsFor = (own: number, real: number): boolean => isPartOf(own, real) || holds(own, real);
  const held = owns.map((own) => trues.filter((real) => holds(own, real)).length);
  const sum = (counts: number[]): number => counts.reduce((a, b) => a + b, 0);
  return {
    split: trues.filter((real) => owns.filter((own) => isPartOf(own, real)).length > 1).length,
    merged: sum(held.filter((number) => number > 1)),
    missed: trues.filter((real) => !owns.some((own) => standsFor(own, real))).length,
    spurious: owns.filter((own) => !trues.some((real) => standsFor(own, real))).length,
    leftOut: sum(trues.map((real) => count(OUTLIER, real))),
    takenIn: sum(owns.map((own) => count(own, OUTLIER))),
  };
}
