import type { ModelName } from "../geometry/model-name.ts";

/** The intermediate results of one fit, for showing how it was found. Rows are those of the input. */
export interface FitTrace {
  readonly hypotheses: readonly TracedHypothesis[];
  /** The weight under which hypotheses were pruned, or null if points voted for them instead. */
  readonly pruningThreshold: number | null;
  /** What survived the pruning. */
  readonly hyperedges: readonly TracedHyperedge[];
  readonly partition: TracedPartition;
  /** Indices into `hyperedges`: the one that stands for each part. */
  readonly representatives: readonly number[];
  /** The labels from which the search began, and then each move that it took. The paper has none. */
  readonly steps: readonly TracedStep[];
  /** The searches that were fused. The other fields show the second, since the first sets the energy. */
  readonly searches: readonly TracedSearch[];
}

export type MoveName = "reassign" | "add" | "merge" | "drop" | "undistort" | "exchange" | "split";

export interface TracedLabels {
  /** In nats. */
  readonly energy: number;
  /** Numbered as the search had them then. A row that it had not yet taken in has 0. */
  readonly labels: Int32Array;
}

export interface TracedStep extends TracedLabels {
  readonly move: MoveName | "start";
}

export interface TracedSearch extends TracedLabels {
  /** This search and all earlier ones together. */
  readonly fused: TracedLabels & {
    /** Each row's part in the partition of that fusion, from 1; 0 if it is in none. */
    readonly parts: Int32Array;
    /** The number of parts that the worse side gave. */
    readonly exchanged: number;
  };
}

export interface TracedHypothesis {
  /** The model that `parameters` are of, if not the fit's own: a simple motion is a homography. */
  readonly model?: ModelName;
  readonly sample: readonly number[];
  readonly parameters: readonly number[];
  readonly scale: number;
  readonly weight: number;
  readonly kept: boolean;
}

export interface TracedHyperedge {
  readonly model?: ModelName;
  readonly parameters: readonly number[];
  readonly scale: number;
  readonly weight: number;
  readonly members: Int32Array;
}

export interface TracedPartition {
  /** Each row's part, from 1; 0 for a row that no hyperedge holds. */
  readonly parts: Int32Array;
  readonly partCount: number;
  /** `partCount` aligned eigenvector entries for each row. */
  readonly embedding: Float64Array;
  /** The lowest eigenvalues of the Laplacian, rising. */
  readonly eigenvalues: readonly number[];
  /** The alignment cost of each number of parts that was tried. */
  readonly costs: readonly { readonly count: number; readonly cost: number }[];
  /** The largest number whose cost is at most this was chosen. Null if the number was given. */
  readonly costLimit: number | null;
}

/** The trace of a fit that had too few points to draw a hypothesis. */
export function emptyTrace(rowCount: number): FitTrace {
  const parts = new Int32Array(rowCount);
  return {
    hypotheses: [],
    pruningThreshold: null,
    hyperedges: [],
    partition: {
      parts,
      partCount: 0,
      embedding: new Float64Array(),
      eigenvalues: [],
      costs: [],
      costLimit: null,
    },
    representatives: [],
    steps: [],
    searches: [],
  };
}
