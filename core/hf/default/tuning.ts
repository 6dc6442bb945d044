import type { ModelName } from "../../geometry/model-name.ts";

/** The parts of the method that an ablation can leave out. */
export type Part = "partition" | "simple motions" | "parallax" | "lens" | "leftovers" | "moves";

/**
 * What differs between the models. Lengths are shares of the points' range, so none depends on the
 * size of a photo, and costs are in nats. docs/benchmarks.md says which scenes they were chosen on.
 */
export interface Tuning {
  /** Samples of each kind between two checks of whether they still find something new. */
  readonly batch: number;
  /** The half-width of the widest band. Past it, no structure stands out from the outliers. */
  readonly widestBand: number;
  /** The degrees of freedom of Student's t. Keypoints have far heavier tails than drawn points. */
  readonly tail: number;
  /** Where that tail ends. A row further from a model is not its inlier, whatever its neighbours say. */
  readonly reach: number;
  /** Points are placed no finer than this, so a finer misfit is no reason for a cut. */
  readonly leastScale: number;
  /** The share of the scene's parallax that a model may miss, as a wall does through its relief. */
  readonly tolerance: number;
  /** How many times the scene's scale a structure may have. A looser "plane" is a bush. */
  readonly looseness: number;
  /** The price of a structure: about what chance gains by fitting its parameters to a few rows. */
  readonly labelCost: number;
  /** The weight of the labels' entropy: what each row must gain for a structure to be cut in two. */
  readonly entropyWeight: number;
  /** The Potts cost of an edge between two labels. It is 0 for curves, which cross one another. */
  readonly smoothness: number;
  /** The cost of an edge between two structures within one view: solids do not share a place. */
  readonly exclusion: number;
  /** The log-odds by which wrong matches are denser among right ones than elsewhere. */
  readonly clumping: number;
  /** The share of tolerance, entropy and smoothness left in the final labels. At 1, rims go to the large. */
  readonly finalWeight: number;
  /** The height of a structure's territory in the final labels. */
  readonly territory: number;
  readonly without?: readonly Part[];
}

const PLANES: Tuning = {
  batch: 200,
  widestBand: 0.012,
  tail: 2.7,
  reach: 0.028,
  leastScale: 1e-4,
  tolerance: 0.08,
  looseness: 3.5,
  labelCost: 27,
  entropyWeight: 0.5,
  smoothness: 1,
  exclusion: 0,
  clumping: 0,
  finalWeight: 0.3,
  territory: 7,
};

/** An animal is far from rigid and still one object, so no object is too loose. */
const OBJECTS: Tuning = {
  ...PLANES,
  batch: 60,
  reach: 0.01,
  leastScale: 1.8e-4,
  tolerance: 0.021,
  looseness: Infinity,
  labelCost: 15,
  entropyWeight: 0.7,
  smoothness: 0.6,
  exclusion: 0.27,
  clumping: 2.5,
  finalWeight: 1,
  territory: 0,
};

const LINES: Tuning = {
  ...OBJECTS,
  batch: 400,
  widestBand: 0.05,
  tail: 12,
  reach: Infinity,
  labelCost: 16,
  entropyWeight: 1,
  smoothness: 0,
  exclusion: 0,
  clumping: 0,
};

/** A whole track's neighbours are nearly always on its body, so they count for much. */
const TRACKS: Tuning = {
  ...LINES,
  batch: 200,
  widestBand: 0.1,
  tail: 3.5,
  reach: 0.1,
  leastScale: 1e-3,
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

/** Whether a structure's rows hang together, as those of planes and objects do and curves' do not. */
export function isCompact({ smoothness }: Tuning): boolean {
  return smoothness > 0;
}
