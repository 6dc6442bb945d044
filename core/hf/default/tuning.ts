/** What each model supplies to the one energy and the one search: its residuals, hypotheses and options. */
import { affine, cameraRotation, similarity } from "../../geometry/homography.ts";
import type { LensModel } from "../../geometry/lens.ts";
import type { ModelName } from "../../geometry/model-name.ts";
import type { Model } from "../../geometry/model.ts";
import type { MoveName } from "../trace.ts";

/**
 * Lengths are shares of the points' range, so none depends on the size of a photo, and costs are in
 * nats. docs/benchmarks.md says which scenes they were chosen on, and what each option is worth.
 */
export interface Tuning extends Sampling, Likelihood, Priors, Search {}

interface Sampling {
  /**
   * Models with smaller samples that hypotheses are also drawn from. One F can fit unrelated
   * motions, whereas these hold only rows that move alike (Xu, Cheong and Li, CVPR 2018).
   */
  readonly simplerKinds: readonly Model[];
  /** Samples of each kind between two tests of the stopping rule. */
  readonly batch: number;
  /** The largest inlier threshold. With a larger one, no structure stands out from the outliers. */
  readonly maxThreshold: number;
  /** A larger threshold must gain inliers in proportion to this power of the volume that it encloses. */
  readonly volumePenalty: number;
}

interface Likelihood {
  /** The degrees of freedom of Student's t. Keypoints have far heavier tails than drawn points. */
  readonly studentDof: number;
  /** Truncates that tail: a row with a larger residual is no inlier, whatever its neighbours are. */
  readonly maxResidual: number;
  /** The least noise floor: residuals below it never split a structure. */
  readonly minScale: number;
  /** The share of the structures' parallax that is added to that floor, to allow for relief. */
  readonly reliefTolerance: number;
  /**
   * An F holds a match only to its epipolar line, so an object has a second residual: its parallax,
   * measured from this model. As that falls to the noise, its F can no longer absorb other motions.
   */
  readonly parallaxModel: Model | null;
  /** How the radial distortion is fitted, for a model that shows it. */
  readonly lens: LensModel | null;
  /** The logarithm of how much denser mismatches are near correct matches than elsewhere. */
  readonly outlierClustering: number;
  /** The weight of a match's agreement with its neighbours in each view. */
  readonly agreement: number;
}

interface Priors {
  /** The cost of each structure. */
  readonly labelCost: number;
  /** The weight of the labels' entropy. It sets what each row must gain to justify a split. */
  readonly entropyWeight: number;
  /** The share of that weight for a split among the structures other than the largest. */
  readonly minorEntropy: number;
  /** The Potts cost of an edge between two labels. It is 0 for curves, which cross one another. */
  readonly smoothness: number;
  /** Far under this many correct matches, neighbours lie so far apart that all edges count as isolated. */
  readonly sparseCount: number;
  /** The weight of the prior against a small structure that lies among another's rows in a view. */
  readonly interleaving: number;
  /** The height of each structure's spatial prior. */
  readonly spatialPrior: number;
  /** The weight of the prior against a structure far rougher than the scene, such as a tree. */
  readonly roughness: number;
  /** The weight of the prior against a small object with much parallax. */
  readonly depth: number;
}

interface Search {
  /** In the order in which they are tried: the cheap and likely ones first. */
  readonly moves: readonly MoveName[];
  /** Whether least squares has local minima, which one outlier is enough to lead into. */
  readonly needsRobustStart: boolean;
  /** The rounds in which the halves of a split share out its rows before neighbours have a say. */
  readonly splitRounds: number;
  /** Whether more hypotheses are drawn among the rows that a search leaves unexplained. */
  readonly resamples: boolean;
  readonly maxSearches: number;
  /** Without partitions, each search starts from one part and the best search is taken whole. */
  readonly partitions: boolean;
}

/** The `volumePenalty` of a start that should rather join two structures than cut one up. */
export const WIDE_HYPEREDGES = 0.25;

const MOVES: readonly MoveName[] = ["reassign", "add", "merge", "drop", "undistort", "split"];

const LINES: Tuning = {
  simplerKinds: [],
  batch: 400,
  maxThreshold: 0.05,
  volumePenalty: 0.4,
  studentDof: 12,
  maxResidual: Infinity,
  minScale: 1.6e-4,
  reliefTolerance: 0,
  parallaxModel: null,
  lens: null,
  outlierClustering: 0,
  agreement: 0,
  labelCost: 16,
  entropyWeight: 1,
  minorEntropy: 1,
  smoothness: 0,
  sparseCount: 0,
  interleaving: 0,
  spatialPrior: 0,
  roughness: 0,
  depth: 0,
  moves: MOVES,
  needsRobustStart: false,
  splitRounds: 0,
  resamples: true,
  maxSearches: 5,
  partitions: true,
};

const PLANES: Tuning = {
  ...LINES,
  batch: 120,
  maxThreshold: 0.012,
  studentDof: 2.3,
  maxResidual: 0.03,
  minScale: 1e-4,
  reliefTolerance: 0.06,
  lens: "homography",
  outlierClustering: 1.8,
  agreement: 3.5,
  labelCost: 35,
  entropyWeight: 0.58,
  smoothness: 0.55,
  sparseCount: 80,
  spatialPrior: 4,
  roughness: 7,
  splitRounds: 2,
};

/** An animal is far from rigid and still one object, so roughness costs an object nothing. */
const OBJECTS: Tuning = {
  ...LINES,
  simplerKinds: [similarity, affine],
  batch: 60,
  maxThreshold: 0.012,
  studentDof: 2.7,
  maxResidual: 0.01,
  reliefTolerance: 0.008,
  parallaxModel: cameraRotation,
  lens: "fundamental",
  outlierClustering: 2.8,
  agreement: 2.2,
  labelCost: 16,
  entropyWeight: 0.62,
  minorEntropy: 0.45,
  smoothness: 0.9,
  sparseCount: 80,
  interleaving: 600,
  depth: 3,
  moves: ["reassign", "add", "merge", "drop", "undistort", "exchange", "split"],
  needsRobustStart: true,
};

/**
 * A whole track's neighbours are nearly always on its body, so they count for much. Without
 * the prior on roughness, they would also draw in the tracks that wander.
 */
const TRACKS: Tuning = {
  ...LINES,
  batch: 200,
  maxThreshold: 0.1,
  studentDof: 3.5,
  maxResidual: 0.1,
  minScale: 1e-3,
  labelCost: 22,
  smoothness: 16,
  roughness: 2,
};

export const TUNINGS: Readonly<Record<ModelName, Tuning>> = {
  homography: PLANES,
  fundamental: OBJECTS,
  line: LINES,
  circle: { ...LINES, batch: 1000, labelCost: 19 },
  motion: TRACKS,
};

/** Whether structures are spatially connected, as planes and objects are. Curves cross one another. */
export function isConnected({ smoothness }: Tuning): boolean {
  return smoothness > 0;
}

/** The default method with one part taken away. Pass `changes` as the `ablation` of a fit. */
export const ABLATIONS: readonly { readonly name: string; readonly changes: Partial<Tuning> }[] = [
  { name: "No partition", changes: { partitions: false } },
  { name: "One search", changes: { maxSearches: 1 } },
  { name: "No moves", changes: { moves: [] } },
  { name: "No simple motions", changes: { simplerKinds: [] } },
  { name: "No hypotheses among unexplained rows", changes: { resamples: false } },
  { name: "No parallax", changes: { parallaxModel: null } },
  { name: "No lens", changes: { lens: null } },
  { name: "No noise floor", changes: { reliefTolerance: 0 } },
  { name: "No agreement", changes: { agreement: 0 } },
  { name: "No entropy", changes: { entropyWeight: 0 } },
  { name: "No prior on interleaving", changes: { interleaving: 0 } },
  { name: "No allowance for sparse matches", changes: { sparseCount: 0 } },
  { name: "No spatial prior", changes: { spatialPrior: 0 } },
  { name: "No prior on roughness or depth", changes: { roughness: 0, depth: 0 } },
  {
    name: "Plain moves",
    changes: { moves: MOVES, needsRobustStart: false, splitRounds: 0 },
  },
];
