/** One set of values for each model, tuned on the scenes that docs/benchmarks.md names. */
import type { ModelName } from "../../geometry/model-name.ts";
import type { MethodInput } from "../method.ts";
import { GAP_WEIGHT } from "./neighbour-graph.ts";
import type { Tuning } from "./tuning.ts";

/** Without neighbours to vouch for a structure, only a little less cost lets in chance fits. */
const DIFFUSE = {
  isCompact: false,
  leastCohesion: 0,
  detailStructureFactor: 2,
  detailSizeFactor: 1,
};

/** For matches that are thin among outliers or fill a volume, and so have few right neighbours. */
const PATIENT: Partial<Tuning> = {
  batch: 3000,
  leastWeight: 6,
  mostHyperedges: 100,
  refits: 10,
  ...DIFFUSE,
  smoothness: 0.2,
  finalSmoothness: 0.2,
  reach: 1,
  finalReach: 1,
  crowdingWeight: 0,
  mostDoubt: 1,
  sizeCost: 1,
  precisionCost: 3,
};

const PLANES: Tuning = {
  uniformShare: 0.05,
  batch: 200,
  widestBand: 0.012,
  bandPenalty: 5,
  leastWeight: 12,
  prunesLocally: true,
  mostHyperedges: 60,
  refits: 3,
  isCompact: true,
  leastIslandEdge: 0,
  mostParts: 12,

  residualAxes: 2,
  tail: 3.5,
  leastFinalTail: 2,
  leastScale: 3e-4,
  widestScale: 0.006,
  folds: 0,

  structureCost: 20,
  sizeCost: 1,
  detailStructureFactor: 3,
  detailSizeFactor: 3,
  smallCost: 100,
  precisionCost: 0,
  leastTear: Infinity,
  mostLooseness: 5.5,
  leastCohesion: 0,

  smoothness: 0.7,
  finalSmoothness: 0.2,
  reach: 2,
  finalReach: 10,
  finalSizePrior: 0.3,
  crowdingWeight: 0,

  moves: ["melt", "add", "merge", "drop", "handOver", "split"],
  looks: 6,
  leastSize: 7,
  mostDoubt: 0.95,
  patient: PATIENT,
};

/** An F constrains one direction only, so where a match lies must say more. */
const OBJECTS: Tuning = {
  ...PLANES,
  batch: 100,
  widestBand: 0.01,
  bandPenalty: 1,
  leastWeight: 9,
  mostHyperedges: 40,
  leastIslandEdge: GAP_WEIGHT,
  residualAxes: 1,
  leastScale: 4.5e-4,
  widestScale: 0.005,
  folds: 6,
  structureCost: 16,
  sizeCost: 0.1,
  smallCost: 30,
  leastTear: 0.25,
  mostLooseness: 6,
  leastCohesion: 0.45,
  finalSmoothness: 0.7,
  reach: 4,
  finalReach: 4,
  finalSizePrior: 1,
  crowdingWeight: 0.7,
  leastSize: 11,
  mostDoubt: 0.65,
  patient: { ...PATIENT, precisionCost: 5 },
};

/** Curves cross each other and the outliers, so neighbours say nothing of a point's label. */
const LINES: Tuning = {
  ...PLANES,
  uniformShare: 0.6,
  batch: 400,
  widestBand: 0.05,
  bandPenalty: 0,
  leastWeight: 6,
  ...DIFFUSE,
  residualAxes: 1,
  tail: 12,
  leastFinalTail: 8,
  widestScale: 0.035,
  structureCost: 8,
  precisionCost: 2,
  mostLooseness: Infinity,
  smallCost: 0,
  smoothness: 0,
  finalSmoothness: 0,
  reach: 0,
  finalReach: 0,
  finalSizePrior: 1,
  leastSize: 5,
  mostDoubt: 1,
  patient: null,
};

/** A track's errors are correlated from frame to frame, so its residual counts as only two axes. */
const TRACKS: Tuning = {
  ...PLANES,
  batch: 100,
  widestBand: 0.1,
  bandPenalty: 3,
  mostHyperedges: 20,
  leastIslandEdge: GAP_WEIGHT,
  leastScale: 0.001,
  widestScale: 0.2,
  sizeCost: 1.4,
  mostLooseness: Infinity,
  smallCost: 0,
  smoothness: 16,
  finalSmoothness: 3,
  mostDoubt: 1,
  patient: null,
  reach: 0,
  finalReach: 0,
};

export const TUNINGS: Readonly<Record<ModelName, Tuning>> = {
  homography: PLANES,
  fundamental: OBJECTS,
  line: LINES,
  circle: {
    ...LINES,
    uniformShare: 0.3,
    batch: 1000,
    structureCost: 5,
    precisionCost: 3,
    smallCost: 40,
  },
  motion: TRACKS,
};

export function tuningFor({ model, ablation }: MethodInput): Tuning {
  return { ...TUNINGS[model.name], ...ablation };
}
