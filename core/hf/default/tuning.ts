import type { ModelName } from "../../geometry/model-name.ts";

/** The parts of the method that an ablation can leave out. */
export type Part =
  "partition" | "simple motions" | "parallax" | "lens" | "unexplained rows" | "moves";

/**
 * What differs between the models. Lengths are shares of the points' range, so none depends on the
 * size of a photo, and costs are in nats. docs/benchmarks.md says which scenes they were chosen on.
 */
export interface Tuning {
  /** Samples of each kind between two tests of the stopping rule. */
  readonly batch: number;
  /** The largest inlier threshold. With a larger one, no structure stands out from the outliers. */
  readonly maxThreshold: number;
  /** The degrees of freedom of Student's t. Keypoints have far heavier tails than drawn points. */
  readonly studentDof: number;
  /**
   * Truncates that tail: a row with a larger residual is no inlier, whatever its neighbours'
   * labels.
   */
  readonly maxResidual: number;
  /** The least noise floor: residuals below it never split a structure. */
  readonly minScale: number;
  /**
   * The share of the scene's parallax that is added to the noise floor, to allow for a wall's
   * relief.
   */
  readonly reliefTolerance: number;
  /** The largest scale of a structure, over the scene's. It rejects "planes" in vegetation. */
  readonly maxScaleRatio: number;
  /** The cost of each structure: about the log-likelihood that overfitting a few rows gains. */
  readonly labelCost: number;
  /** The weight of the labels' entropy. It sets what each row must gain to justify a split. */
  readonly entropyWeight: number;
  /** The Potts cost of an edge between two labels. It is 0 for curves, which cross one another. */
  readonly smoothness: number;
  /**
   * The cost of an edge between two structures in one view, since solid objects do not interleave.
   */
  readonly exclusion: number;
  /** The logarithm of how much denser mismatches are near correct matches than elsewhere. */
  readonly outlierClustering: number;
  /**
   * The share of the noise floor, entropy and smoothness that the final labelling keeps. At 1,
   * matches on a boundary go to the larger structure.
   */
  readonly finalWeight: number;
  /** Nats. The height of each structure's spatial prior in the final labelling. */
  readonly spatialPrior: number;
  readonly without?: readonly Part[];
}

const PLANES: Tuning = {
  batch: 200,
  maxThreshold: 0.012,
  studentDof: 2.7,
  maxResidual: 0.028,
  minScale: 1e-4,
  reliefTolerance: 0.08,
  maxScaleRatio: 3.5,
  labelCost: 27,
  entropyWeight: 0.5,
  smoothness: 1,
  exclusion: 0,
  outlierClustering: 0,
  finalWeight: 0.3,
  spatialPrior: 7,
};

/** An animal is far from rigid and still one object, so an object's scale has no relative limit. */
const OBJECTS: Tuning = {
  ...PLANES,
  batch: 60,
  maxResidual: 0.01,
  minScale: 1.8e-4,
  reliefTolerance: 0.021,
  maxScaleRatio: Infinity,
  labelCost: 15,
  entropyWeight: 0.7,
  smoothness: 0.6,
  exclusion: 0.27,
  outlierClustering: 2.5,
  finalWeight: 1,
  spatialPrior: 0,
};

const LINES: Tuning = {
  ...OBJECTS,
  batch: 400,
  maxThreshold: 0.05,
  studentDof: 12,
  maxResidual: Infinity,
  labelCost: 16,
  entropyWeight: 1,
  smoothness: 0,
  exclusion: 0,
  outlierClustering: 0,
};

/** A whole track's neighbours are nearly always on its body, so they count for much. */
const TRACKS: Tuning = {
  ...LINES,
  batch: 200,
  maxThreshold: 0.1,
  studentDof: 3.5,
  maxResidual: 0.1,
  minScale: 1e-3,
  labelCost: 22,
  smoothness: 16,
  finalWeight: 0.3,
};

export const TUNINGS: Readonly<Record<ModelName, Tuning>> = {
  homography: PLANES,
  fundamental: OBJECTS,
  line: LINES,
  circle: { ...LINES, batch: 1000, labelCost: 19 },
  motion: TRACKS,
};

export function uses({ without }: Tuning, part: Part): boolean {
  return !without?.includes(part);
}

/**
 * Whether structures are spatially connected, as planes and objects are. Curves cross one another.
 */
export function isConnected({ smoothness }: Tuning): boolean {
  return smoothness > 0;
}

/** The default method with one part taken away. Pass `changes` as the `ablation` of a fit. */
export const ABLATIONS: readonly { readonly name: string; readonly changes: Partial<Tuning> }[] = [
  { name: "No partition: moves from one part", changes: { without: ["partition"] } },
  { name: "The partition alone: no moves", changes: { without: ["moves"] } },
  { name: "No hyperedges of simple motions", changes: { without: ["simple motions"] } },
  { name: "No parallax term", changes: { without: ["parallax"] } },
  { name: "No lens", changes: { without: ["lens"] } },
  { name: "No hypotheses among unexplained rows", changes: { without: ["unexplained rows"] } },
  { name: "No tolerance for relief", changes: { reliefTolerance: 0 } },
  { name: "No entropy", changes: { entropyWeight: 0 } },
  { name: "No exclusion or repeated-pattern cost", changes: { exclusion: 0 } },
  { name: "No spatial priors", changes: { spatialPrior: 0 } },
];
