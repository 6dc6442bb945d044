import type { ScaledModel } from "../../../geometry/robust-fit.ts";
import { OWN } from "../kinds.ts";
import { SAMPLE_ROWS, type Problem } from "../problem.ts";
import { isCompact, type Tuning } from "../tuning.ts";

/** The terms of the energy at one stage of one fit. `Tuning` explains those that come from it. */
export interface Objective extends Tuning {
  /** The typical structure's scale. That of a small one is drawn towards it. */
  readonly typicalScale: number;
  /** For each of the problem's terms, the misfit that is normal in this scene and no reason for a cut. */
  readonly floors: readonly number[];
  /** The parallax of the motion that most inliers share. Null until there are inliers. */
  readonly dominantParallax: number | null;
  /** The most rows of a structure that a re-fit uses. */
  readonly refitRows: number;
}

/** What a rolling shutter and a hand's shake leave over of any turn. */
export const LEAST_PARALLAX = 3.5e-4;
/** The factor by which the "fewer ↔ more" setting, at either end, changes the price of a cut. */
const DETAIL_FACTOR = 3;

/** The objective that chooses the structures, before the scene's noise is known beyond a guess. */
export function searchObjective(
  { tuning, terms }: Problem,
  detail: number,
  typicalScale: number,
): Objective {
  // Without neighbours to vouch for a curve, only a little less cost lets in chance fits.
  const factor = DETAIL_FACTOR ** (isCompact(tuning) ? -detail : -detail / 2);
  return {
    ...tuning,
    labelCost: tuning.labelCost * factor,
    entropyWeight: tuning.entropyWeight * (isCompact(tuning) ? factor : 1),
    looseness: tuning.looseness / Math.min(1, factor),
    territory: 0,
    typicalScale,
    floors: terms.map(() => tuning.leastScale),
    dominantParallax: null,
    refitRows: SAMPLE_ROWS,
  };
}

/** Once the structures are chosen, the objective that labels single rows best. */
export function finalObjective(search: Objective, tuning: Tuning): Objective {
  const { finalWeight, leastScale } = tuning;
  const [floor, ...others] = search.floors;
  return {
    ...search,
    floors: [Math.max(leastScale, floor * finalWeight), ...others],
    looseness: Infinity,
    smoothness: tuning.smoothness * finalWeight,
    entropyWeight: tuning.entropyWeight * finalWeight,
    territory: tuning.territory,
    refitRows: Infinity,
  };
}

/** The same, but blind to the labels of a row's neighbours. */
export function withoutNeighbours(objective: Objective): Objective {
  return { ...objective, smoothness: 0, exclusion: 0 };
}

/** The scale under which the residuals of a structure's own model are judged. */
export function judgedScale({ scale }: Pick<ScaledModel, "scale">, { floors }: Objective): number {
  return Math.hypot(scale, floors[OWN]);
}

/** The same for the typical structure. */
export function sceneScale(objective: Objective): number {
  return judgedScale({ scale: objective.typicalScale }, objective);
}
