import type { Tuning } from "./default/tuning.ts";

/** The default method with one stage taken away. Pass `changes` as the `ablation` of a fit. */
export const ABLATIONS: readonly { readonly name: string; readonly changes: Partial<Tuning> }[] = [
  { name: "Uniform samples, not neighbours", changes: { uniformShare: 1 } },
  { name: "Global pruning, not local", changes: { prunesLocally: false } },
  { name: "No re-fit of the hyperedges", changes: { refits: 0 } },
  { name: "No spectral partition: moves from one part", changes: { mostParts: 1 } },
  { name: "Spectral partition alone: no moves", changes: { moves: [] } },
  { name: "One part and no moves", changes: { mostParts: 1, moves: [] } },
  { name: "No second look at the outliers", changes: { looks: 0 } },
  { name: "Gaussian residuals, not Student's", changes: { tail: 100, leastFinalTail: 100 } },
  { name: "No neighbours in the labels", changes: { smoothness: 0, finalSmoothness: 0 } },
  { name: "No territories", changes: { reach: 0, finalReach: 0 } },
  { name: "No crowding", changes: { crowdingWeight: 0 } },
  { name: "No entropy in a structure's cost", changes: { sizeCost: 0 } },
  {
    name: "No removal of clutter or doubtful inliers",
    changes: { mostLooseness: Infinity, leastCohesion: 0, mostDoubt: 1 },
  },
  { name: "No tear between objects", changes: { leastTear: Infinity } },
];
