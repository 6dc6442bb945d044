/** The evidence for labelling one photo: each structure's alignment. */
import type { Alignment } from "../alignment/aligner.ts";
import type { Segmentation } from "../segmentation.ts";

/**
 * Labels are indexed by their column in the cost table: 0 for unlabelled, then one for each
 * structure.
 */
export interface ViewEvidence {
  readonly segmentation: Segmentation;
  /** For each column. Null for unlabelled, and for a structure with no match in this photo. */
  readonly alignments: readonly (Alignment | null)[];
}

export const NONE = 0;

/** Streaks and soft shadows reach this alignment cost under many wrong warps, so it is no evidence. */
export const CHANCE_LEVEL = -0.2;

/** The cost beyond a structure's search radius. No neighbours outweigh it. */
export const NOT_SEARCHED = 4;
