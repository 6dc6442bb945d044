import type { Labelling } from "./labelling.ts";
import { likeliestTail } from "./noise.ts";
import type { Tuning } from "./tuning.ts";

/** The terms of the energy at one stage of one fit. `Tuning` explains those that come from it. */
export interface Objective extends Pick<
  Tuning,
  | "tail"
  | "reach"
  | "smoothness"
  | "structureCost"
  | "bondCost"
  | "bondPerRow"
  | "sizeCost"
  | "sizePrior"
> {
  /** The scale that is typical of the scene. A small structure's own is drawn towards it. */
  readonly sceneScale: number;
  /** The most rows of a structure that a re-fit uses. */
  readonly refitRows: number;
  /** If not 0, each row is scored by a model fitted without its fold of this many. */
  readonly folds: number;
}

/** The factors by which the "fewer ↔ more" setting, at either end, changes the costs. */
const DETAIL_STRUCTURE_FACTOR = 3;
const DETAIL_SIZE_FACTOR = 3;
/** The number of rows at which `structureCost` is what it says: a typical labelled pair. */
const TYPICAL_ROWS = 300;
/** Past this many rows, more of them barely move a model that is still being searched for. */
const SEARCH_REFIT_ROWS = 200;

export function searchObjective(
  tuning: Tuning,
  rowCount: number,
  detail: number,
  sceneScale: number,
): Objective {
  const growth = Math.max(1, rowCount / TYPICAL_ROWS) ** tuning.costGrowth;
  const factor = growth * DETAIL_STRUCTURE_FACTOR ** -detail;
  return {
    tail: tuning.tail,
    reach: tuning.reach,
    smoothness: tuning.smoothness,
    structureCost: tuning.structureCost * factor,
    bondCost: tuning.bondCost * factor,
    bondPerRow: tuning.bondPerRow * DETAIL_SIZE_FACTOR ** -detail,
    sizeCost: tuning.sizeCost * DETAIL_SIZE_FACTOR ** -detail,
    sizePrior: tuning.sizePrior,
    sceneScale,
    refitRows: SEARCH_REFIT_ROWS,
    folds: 0,
  };
}

/** Once the structures are chosen, the terms that label single rows best. */
export function finalObjective(search: Objective, labelling: Labelling): Objective {
  const { tuning } = labelling.problem;
  return {
    ...search,
    tail: Math.max(tuning.leastFinalTail, tuning.finalTailFactor * likeliestTail(labelling)),
    reach: tuning.finalReach,
    smoothness: tuning.finalSmoothness,
    sizePrior: tuning.finalSizePrior,
    refitRows: Infinity,
    folds: tuning.folds,
  };
}
