import type { ScaledModel } from "../../../geometry/robust-fit.ts";
import { OWN } from "../kinds.ts";
import { SAMPLE_ROWS, type Problem } from "../problem.ts";
import { isConnected, type Tuning } from "../tuning.ts";

/** The terms of the energy at one stage of one fit. `Tuning` explains those that come from it. */
export interface Objective extends Tuning {
  /** The scale of the typical structure. It is the prior for each structure's scale. */
  readonly typicalScale: number;
  /**
   * For each of the problem's terms, the noise floor: residuals below it never split a structure.
   */
  readonly noiseFloors: readonly number[];
  /** The parallax of the motion that most inliers share. Null until there are inliers. */
  readonly dominantParallax: number | null;
  /** The most rows of a structure that a re-fit uses. */
  readonly refitRows: number;
}

/** The residual that a rolling shutter and hand shake leave under pure rotation. */
export const MIN_PARALLAX = 3.5e-4;
/** The factor by which either end of the "fewer ↔ more" setting scales the cost of a split. */
const DETAIL_FACTOR = 3;

/** The objective that selects the structures, with a first guess at the scene's noise. */
export function searchObjective(
  { tuning, terms }: Problem,
  detail: number,
  typicalScale: number,
): Objective {
  // Curves have no Potts term against chance fits, so their cost may vary less.
  const factor = DETAIL_FACTOR ** (isConnected(tuning) ? -detail : -detail / 2);
  return {
    ...tuning,
    labelCost: tuning.labelCost * factor,
    entropyWeight: tuning.entropyWeight * (isConnected(tuning) ? factor : 1),
    maxScaleRatio: tuning.maxScaleRatio / Math.min(1, factor),
    spatialPrior: 0,
    typicalScale,
    noiseFloors: terms.map(() => tuning.minScale),
    dominantParallax: null,
    refitRows: SAMPLE_ROWS,
  };
}

/** Once the structures are chosen, the objective that labels single rows best. */
export function finalObjective(search: Objective, tuning: Tuning): Objective {
  const { finalWeight, minScale } = tuning;
  const [floor, ...others] = search.noiseFloors;
  return {
    ...search,
    noiseFloors: [Math.max(minScale, floor * finalWeight), ...others],
    maxScaleRatio: Infinity,
    smoothness: tuning.smoothness * finalWeight,
    entropyWeight: tuning.entropyWeight * finalWeight,
    spatialPrior: tuning.spatialPrior,
    refitRows: Infinity,
  };
}

/** The same without the terms on a row's neighbours. */
export function withoutNeighbours(objective: Objective): Objective {
  return { ...objective, smoothness: 0, exclusion: 0 };
}

/** A structure's scale with the noise floor added in quadrature. Its likelihood uses this one. */
export function effectiveScale(
  { scale }: Pick<ScaledModel, "scale">,
  { noiseFloors }: Objective,
): number {
  return Math.hypot(scale, noiseFloors[OWN]);
}

/** The same for the typical structure. */
export function sceneScale(objective: Objective): number {
  return effectiveScale({ scale: objective.typicalScale }, objective);
}
