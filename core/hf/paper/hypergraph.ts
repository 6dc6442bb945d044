import type { ScaledModel } from "../../geometry/robust-fit.ts";
import type { VertexSet } from "../vertex-set.ts";

/** A model through a minimal sample: the paper's "potential hyperedge". */
export interface Hypothesis {
  readonly sample: Int32Array;
  readonly parameters: Float64Array;
}

export interface WeightedHypothesis extends Hypothesis, ScaledModel {
  readonly weight: number;
}

export interface Hyperedge extends WeightedHypothesis {
  /** Its inliers. */
  readonly vertices: VertexSet;
}

export interface SubHypergraph {
  /** Its number in the partition, and those of the duplicates that were fused into it. */
  readonly parts: readonly number[];
  /** The hyperedge that stands for it. */
  readonly representative: Hyperedge;
  /** All of its hyperedges, the representative among them. */
  readonly hyperedges: readonly Hyperedge[];
}
