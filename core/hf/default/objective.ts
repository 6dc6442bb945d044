import type { Labelling } from "./labelling.ts";
import { likeliestTail } from "./noise.ts";
import type { Tuning } from "./tuning.ts";

/** The terms of the energy at one stage of one fit. `Tuning` explains those that come from it. */
export interface Objective extends Pick<
  Tuning,
  "tail" | "reach" | "smoothness" | "structureCost" | "sizeCost"
> {
  /** The factor by which the user's setting changes a cost for each structure, and one for each row. */
  readonly structureFactor: number;
  readonly sizeFactor: number;
  /** How much a structure's size counts for a row's label. */
  readonly sizePrior: number;
  /** The scale that is typical of the scene. A small structure's own is drawn towards it. */
  readonly sceneScale: number;
  /** The input's origin on each axis, which tells what stands still. Null if that does not matter. */
  readonly origin: ArrayLike<number> | null;
  /** The most rows of a structure that a re-fit uses. */
  readonly refitRows: number;
  /** If not 0, each row is scored by a model fitted without its fold of this many. */
  readonly folds: number;
}

/** The number of rows at which `structureCost` is what it says: a typical labelled pair. */
const TYPICAL_ROWS = 300;
/** Past that, the cost grows with this power of the rows, as more rows offer more chance fits. */
const COST_GROWTH = 0.1;
/** Past this many rows, more of them barely move a model that is still being searched for. */
const SEARCH_REFIT_ROWS = 200;

export function searchObjective(
  tuning: Tuning,
  rowCount: number,
  detail: number,
  sceneScale: number,
): Objective {
  const growth = Math.max(1, rowCount / TYPICAL_ROWS) ** COST_GROWTH;
  const structureFactor = growth * tuning.detailStructureFactor ** -detail;
  const sizeFactor = tuning.detailSizeFactor ** -detail;
  return {
    tail: tuning.tail,
    reach: tuning.reach,
    smoothness: tuning.smoothness,
    structureCost: tuning.structureCost * structureFactor,
    sizeCost: tuning.sizeCost * sizeFactor,
    structureFactor,
    sizeFactor,
    sizePrior: 1,
    sceneScale,
    origin: null,
    refitRows: SEARCH_REFIT_ROWS,
    folds: 0,
  };
}

/** Once the structures are chosen, the terms that label single rows best. */
export function finalObjective(search: Objective, labelling: Labelling): Objective {
  const { tuning } = labelling.problem;
  return {
    ...search,
    tail: Math.max(tuning.leastFinalTail, likeliestTail(labelling)),
    reach: tuning.finalReach,
    smoothness: tuning.finalSmoothness,
    sizePrior: tuning.finalSizePrior,
    refitRows: Infinity,
    folds: tuning.folds,
  };
}
