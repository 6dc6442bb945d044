/** Which structure of one labelling is which of another. Fits, edits and scores all ask it here. */
import { munkres } from "munkres";

export interface StructureMatch {
  /** The index among the structures given. */
  readonly structure: number;
  readonly label: number;
  /** The number of its rows that have that label. Never 0. */
  readonly shared: number;
}

/**
 * Pairs structures with labels one to one, so that the most rows agree (the Hungarian method).
 * Outliers and negative labels pair with nothing.
 *
 * @param structures The rows of each structure. They may overlap.
 * @param labels The other labelling of the same rows.
 * @param admits Rules a pair out before the assignment, so that it cannot displace another.
 */
export function matchStructures(
  structures: readonly Iterable<number>[],
  labels: Int32Array,
  admits: (match: StructureMatch) => boolean = () => true,
): StructureMatch[] {
  const inUse = structureLabels(labels);
  const columns = new Map(inUse.map((label, column) => [label, column]));
  // munkres minimises, so each shared row lowers the cost of its pair by one.
  const costs = structures.map((rows, structure) => {
    const cost = new Float64Array(inUse.length);
    for (const row of rows) {
      const column = columns.get(labels[row]);
      if (column !== undefined) cost[column]--;
    }
    return cost.map((value, column) =>
      admits({ structure, label: inUse[column], shared: -value }) ? value : 0,
    );
  });
  return munkres(costs)
    .map(([structure, column]) => ({
      structure,
      label: inUse[column],
      shared: -costs[structure][column],
    }))
    .filter(({ shared }) => shared > 0);
}

/** The labels above 0 that occur, rising. */
export function structureLabels(labels: Int32Array): number[] {
  return [...new Set(labels)].filter((label) => label > 0).sort((a, b) => a - b);
}

/**
 * Pairs the structures of two labellings, and lists the rows whose labels then differ. Outliers pair
 * only with outliers, and a row whose second label is negative is left out.
 */
export function pairLabels(
  first: Int32Array,
  second: Int32Array,
): { pairing: Map<number, number>; differing: Int32Array } {
  const rows = new Map<number, number[]>();
  for (let row = 0; row < first.length; row++) {
    if (first[row] > 0 && !rows.get(first[row])?.push(row)) rows.set(first[row], [row]);
  }
  const labels = [...rows.keys()];
  const matches = matchStructures([...rows.values()], second);
  const pairing = new Map(matches.map(({ structure, label }) => [labels[structure], label])).set(
    0,
    0,
  );
  const differing: number[] = [];
  for (let row = 0; row < first.length; row++) {
    if (second[row] >= 0 && pairing.get(first[row]) !== second[row]) differing.push(row);
  }
  return { pairing, differing: Int32Array.from(differing) };
}
