export const METHOD_NAMES = ["hf", "paper"] as const;

export type MethodName = (typeof METHOD_NAMES)[number];

export interface FitSettings {
  /** `hf` is the default pipeline; `paper` is Algorithms 1 and 2 as published. */
  readonly method: MethodName;
  readonly seed: number;
  /** The number of structures, or null to find it. */
  readonly count: number | null;
  /** `hf` only: from −1 (fewer structures) to 1 (more). */
  readonly detail: number;
  /** Hypotheses to draw, or null for the method's own choice. */
  readonly hypotheses: number | null;
  /** `paper` only: K, the rank of the residual that IKOSE uses; null for 10% of the points. */
  readonly ikoseRank: number | null;
  /** `paper` only: C, the most structures that the partition considers. */
  readonly maxStructures: number;
}

export const DEFAULT_FIT_SETTINGS: FitSettings = {
  method: "hf",
  seed: 0,
  count: null,
  detail: 0,
  hypotheses: null,
  ikoseRank: null,
  maxStructures: 10,
};
