/** Chosen on generated walks and facades, with the fitter's own labels. */

/**
 * A match beyond so many times the noise has no pull at all. An F can bend to take in repeated
 * windows that were matched a bay off, and so its inliers are not all right.
 */
export const OUTLIER_SIGMAS = 4;

/**
 * Against a prior, all matches together count as no more than so many. Neighbours share their
 * errors, and thousands of them would otherwise drag the principal point to wherever suits those.
 */
export const EFFECTIVE_ROWS = 100;

/** Starts are tried and compared on so many matches. */
export const CANDIDATE_ROWS = 200;

/** The winner is refined on at most so many. */
export const FINAL_ROWS = 1500;
