import { Random } from "../../random.ts";
import type { TracedPartition } from "../trace.ts";
import { Alignment } from "./alignment.ts";
import { buildIncidence, type Incidence, type WeightedHyperedge } from "./incidence.ts";
import { lowestEigenpairs } from "./laplacian.ts";

export interface PartitionOptions {
  /** C, the most parts to consider. */
  readonly maxParts: number;
  /** The number of parts, where it is known. The hypergraph may not have that many to give. */
  readonly parts?: number | null;
  /** How far above the least cost a larger number of parts is still preferred. */
  readonly costTolerance?: number;
  /**
   * Leaves out eigenvectors above this eigenvalue, which is roughly the normalised cut of a part.
   * Those near 1 only separate noise, yet take most of the time.
   */
  readonly maxEigenvalue?: number;
  readonly seed: number;
}

/** In the cost's unit: one vertex in a hundred may lie halfway between two parts. */
const DEFAULT_COST_TOLERANCE = 0.01;

interface AlignedColumns {
  readonly columns: readonly Float64Array[];
  readonly winners: Int32Array;
}

/**
 * Algorithm 1 of the HF paper: splits a hypergraph into sub-hypergraphs and finds their number.
 * Parts are numbered by falling size, and none is empty.
 *
 * One part always aligns perfectly, and so does any number below the true one. The choice is
 * therefore the largest number, from two up, whose cost is near the least.
 */
export function partitionHypergraph(
  vertexCount: number,
  hyperedges: readonly WeightedHyperedge[],
  options: PartitionOptions,
): TracedPartition {
  const { parts = null, costTolerance = DEFAULT_COST_TOLERANCE, maxEigenvalue = 1 } = options;
  const wanted = { count: parts ?? options.maxParts, ceiling: parts === null ? maxEigenvalue : 1 };
  const incidence = buildIncidence(vertexCount, hyperedges);
  const eigenpairs = lowestEigenpairs(incidence, wanted, new Random(options.seed));
  const alignment = new Alignment(incidence.groupSizes, eigenpairs.length);

  let chosen: AlignedColumns = { columns: [], winners: alignment.winners };
  let leastCost = Infinity;
  const costs = eigenpairs.map(({ vector }, index) => {
    alignment.add(vector);
    const { columns, winners, cost } = alignment;
    if (index > 0) leastCost = Math.min(leastCost, cost);
    if (index === 0 || parts !== null || cost <= leastCost + costTolerance) {
      chosen = { columns: columns.map((column) => column.slice()), winners: winners.slice() };
    }
    return { count: index + 1, cost };
  });

  const eigenvalues = eigenpairs.map(({ value }) => value);
  const costLimit = parts === null && costs.length > 1 ? leastCost + costTolerance : null;
  return { ...assignVertices(incidence, chosen), eigenvalues, costs, costLimit };
}

/** Step 5: each vertex joins its largest entry's column, which is flipped to be positive. */
function assignVertices(
  { groupOf, groupSizes }: Incidence,
  { columns, winners }: AlignedColumns,
): Pick<TracedPartition, "parts" | "partCount" | "embedding"> {
  const tallies = columns.map((column) => ({ column, size: 0, sum: 0, part: 0 }));
  winners.forEach((winner, group) => {
    tallies[winner].size += groupSizes[group];
    tallies[winner].sum += groupSizes[group] * columns[winner][group];
  });
  const kept = tallies.filter(({ size }) => size > 0).sort((a, b) => b.size - a.size);

  const partCount = kept.length;
  const embedding = new Float64Array(groupOf.length * partCount);
  kept.forEach((tally, index) => {
    tally.part = index + 1;
    const sign = tally.sum < 0 ? -1 : 1;
    for (let vertex = 0; vertex < groupOf.length; vertex++) {
      const group = groupOf[vertex];
      if (group >= 0) embedding[vertex * partCount + index] = sign * tally.column[group];
    }
  });
  const parts = groupOf.map((group) => (group < 0 ? 0 : tallies[winners[group]].part));
  return { parts, partCount, embedding };
}
