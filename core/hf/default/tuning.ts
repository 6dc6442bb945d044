import type { MoveName } from "./improve.ts";

/**
 * What differs between the models, and the stages that the ablation takes away. Lengths are shares
 * of the points' range, so none of them depends on the size of a photo. Costs and gains are in nats.
 */
export interface Tuning extends SearchTuning, NoiseTuning, CostTuning, NeighbourTuning {
  /** The moves of the refinement, in the order in which they are tried. */
  readonly moves: readonly MoveName[];
  /** The most times that hyperedges are sought again among the outliers. */
  readonly looks: number;
  /** A structure with fewer rows is dissolved. */
  readonly leastSize: number;
  /** An inlier of more doubt than this is given up. It is high where the error may be another plane. */
  readonly mostDoubt: number;
  /** What changes for a second fit, where the first finds next to nothing. Null if there is none. */
  readonly patient: Partial<Tuning> | null;
}

/** From samples to the partition. */
interface SearchTuning {
  /** The share of the samples that ignore neighbourhoods. A long curve needs many of them. */
  readonly uniformShare: number;
  /** Samples between two checks of whether they still find something new. */
  readonly batch: number;
  /** The half-width of the widest band that a hyperedge may have. */
  readonly widestBand: number;
  /** What each further row of a wider band must earn. It keeps a band from spanning two planes. */
  readonly bandPenalty: number;
  /** Chance alone gives the best of many hypotheses nearly this weight. */
  readonly leastWeight: number;
  readonly prunesLocally: boolean;
  readonly mostHyperedges: number;
  /** Re-fits of a hyperedge to its own members before the partition. */
  readonly refits: number;
  /** Whether the rows of a structure hang together in the neighbour graph. Those of a curve do not. */
  readonly isCompact: boolean;
  /** The least weight of an edge that holds a hyperedge's members together. */
  readonly leastIslandEdge: number;
  /** The paper's C. Moves add any structures beyond it. */
  readonly mostParts: number;
}

/** The distribution of an inlier's residual. */
interface NoiseTuning {
  /** The number of directions in which a residual counts. */
  readonly residualAxes: number;
  /** The degrees of freedom of Student's t during the search. */
  readonly tail: number;
  /** The final labels use the likeliest degrees of freedom, but no fewer than these. */
  readonly leastFinalTail: number;
  /** Added to every scale in quadrature. No wall is flat enough for finer differences to matter. */
  readonly leastScale: number;
  /** A structure of a wider scale is a band of outliers, and is dissolved. */
  readonly widestScale: number;
  /** Folds of the cross-validation of the final residuals, or 0. A free F bends to take in strays. */
  readonly folds: number;
}

/** The price of one more structure. */
interface CostTuning {
  readonly structureCost: number;
  /** The weight of the labels' entropy, by which the price of a cut grows with the rows. */
  readonly sizeCost: number;
  /** The factors by which the "fewer ↔ more" setting, at either end, changes those two costs. */
  readonly detailStructureFactor: number;
  readonly detailSizeFactor: number;
  /** Divided by a structure's rows beyond a minimal sample: a few rows fit some model too easily. */
  readonly smallCost: number;
  /** Times the logarithm of 1 / scale: the narrower a curve, the more places chance has for it. */
  readonly precisionCost: number;
  /** The relative motion at which two groups count as two bodies, see `bond`. */
  readonly leastTear: number;
  /** How many times the scene's scale a compact structure may have, see `removeClutter`. */
  readonly mostLooseness: number;
  /** The least share of a structure's edges that stay inside it. A narrow plane has few that do. */
  readonly leastCohesion: number;
}

/** What a row's place says of its label. Where two values stand, the second is for the final labels. */
interface NeighbourTuning {
  /** The Potts cost of an edge of weight 1 between two labels. */
  readonly smoothness: number;
  readonly finalSmoothness: number;
  /** The height of a structure's `territory`. */
  readonly reach: number;
  readonly finalReach: number;
  /** How much a structure's size counts for a row's final label. Below 1, small ones keep their rims. */
  readonly finalSizePrior: number;
  /** The weight of `crowdingGains`. */
  readonly crowdingWeight: number;
}
