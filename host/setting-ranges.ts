import { MAX_POINTS } from "../core/limits.ts";

/** The least and the most of each numeric setting, for the command line and the API alike. */
export const RANGES = {
  seed: [0, 2 ** 32 - 1],
  count: [1, 1000],
  detail: [-1, 1],
  hypotheses: [1, 1_000_000],
  ikoseRank: [1, MAX_POINTS],
  maxStructures: [1, 1000],
  ratio: [0.1, 1],
  maxFeatures: [10, MAX_POINTS],
  maxMegapixels: [0.01, 200],
} as const;
