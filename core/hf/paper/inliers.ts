import type { Model } from "../../geometry/model.ts";
import { addScaled } from "../../geometry/vectors.ts";
import { BitMatrix } from "../../kernels/bit-matrix.ts";
import type { PointSet } from "../../points.ts";
import type { VertexSet } from "../vertex-set.ts";
import type { Hyperedge, SubHypergraph } from "./hypergraph.ts";

/** Hyperedges whose inliers are held at once. It bounds the memory where the points are many. */
const BATCH = 256;

/**
 * The output of Algorithm 2: "the vertices (inliers) connected by the associated hyperedges". A
 * point is an inlier of a sub-hypergraph if the hyperedges that connect it carry more than
 * `inlierShare` of its weight. An inlier of several goes to the nearest representative.
 *
 * With a share of null only the representative connects. That does not suit real matches: it is the
 * heaviest because its scale is the smallest, so it leaves out the long tail of their residuals.
 */
export function labelInliers(
  points: PointSet,
  model: Model,
  subHypergraphs: readonly SubHypergraph[],
  inlierShare: number | null,
  inliersOf: (hyperedge: Hyperedge) => VertexSet,
): Int32Array {
  const labels = new Int32Array(points.count);
  const nearest = new Float64Array(points.count).fill(Infinity);
  const squared = new Float64Array(points.count);

  subHypergraphs.forEach(({ representative, hyperedges }, index) => {
    const connecting = inlierShare === null ? [representative] : hyperedges;
    const total = connecting.reduce((sum, { weight }) => sum + weight, 0);
    const degrees = new Float64Array(points.count);
    for (let first = 0; first < connecting.length; first += BATCH) {
      const batch = connecting.slice(first, first + BATCH);
      const weights = new Float64Array(batch.map(({ weight }) => weight));
      addScaled(degrees, 1, new BitMatrix(batch.map(inliersOf)).transposedTimes(weights));
    }
    model.squaredResiduals(points, representative.parameters, squared);
    for (let row = 0; row < points.count; row++) {
      if (degrees[row] > (inlierShare ?? 0) * total && squared[row] < nearest[row]) {
        nearest[row] = squared[row];
        labels[row] = index + 1;
      }
    }
  });
  return labels;
}

/**
 * The output for tracks: a vertex goes with its part, as in step 5 of Algorithm 1. The residuals to
 * different motions lie too close together for the representatives to tell them apart. A row that is
 * in no retained part keeps its label.
 */
export function labelParts(
  labels: Int32Array,
  subHypergraphs: readonly SubHypergraph[],
  partOfRow: Int32Array,
): Int32Array {
  const labelOfPart = new Map(
    subHypergraphs.flatMap(({ parts }, index) => parts.map((part) => [part, index + 1] as const)),
  );
  return labels.map((label, row) => labelOfPart.get(partOfRow[row]) ?? label);
}
