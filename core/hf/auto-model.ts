/**
 * Model selection for `auto`. Of two models for the same rows, the more general one (F, a circle)
 * fits whatever the simpler one (H, a line) does. It is chosen only if it finds something that the
 * simpler one cannot describe.
 */
import type { ModelName, ModelRequest } from "../geometry/model-name.ts";
import type { PointSet } from "../points.ts";
import { fitStructures, type FitOptions } from "./fit.ts";
import { findOffPlane } from "./off-plane.ts";
import type { FitResult, FittedStructure } from "./result.ts";
import { DEFAULT_FIT_SETTINGS, type FitSettings } from "./settings.ts";

export interface ModelChoice {
  readonly model: ModelName;
  /** One sentence for the user. It holds no counts, so that it stays true after edits. */
  readonly reason: string;
}

export const MOVING_PARTS: ModelChoice = {
  model: "fundamental",
  reason: "Chose moving objects: parts of the scene moved differently.",
};

export const TRACKS: ModelChoice = {
  model: "motion",
  reason: "Chose motions: the rows are tracks.",
};

/** The fit of a model with default settings. It is computed at most once. */
type Trial = (model: ModelName) => FitResult;

/**
 * Two suitable models have about the same inliers. One with a smaller share of the other's is
 * unsuitable.
 */
export const SUITABLE_SHARE = 0.7;
/**
 * Walls fit their planes up to three times worse than they fit the scene's F. Past this factor the
 * "planes" are slices through the depth of a street or a wood.
 */
const ROUGHEST_PLANES = 4;

/** `fitStructures`, for a model or for `auto`. A fit of planes also tells its off-plane matches. */
export function fitAsRequested(
  points: PointSet,
  request: ModelRequest,
  settings: FitSettings,
  options: FitOptions = {},
): FitResult {
  if (request !== "auto" && request !== "homography")
    return fitStructures(points, request, settings, options);
  // A count, a detail or a lock constrains the segmentation, and must not bias the other fits.
  const neutral = { ...DEFAULT_FIT_SETTINGS, seed: settings.seed };
  const isNeutral =
    Object.entries(neutral).every(([key, value]) => settings[key as keyof FitSettings] === value) &&
    !options.locks?.locked.includes(1) &&
    !options.ablation;

  const fitsAtMost = request === "auto" ? (isNeutral ? 2 : 3) : 1;
  let fitsDone = 0;
  const fit = (model: ModelName, chosen: FitSettings, extra: FitOptions): FitResult => {
    const before = fitsDone++;
    return fitStructures(points, model, chosen, {
      ...extra,
      onProgress: ({ stage, fraction }) =>
        options.onProgress?.({ stage, fraction: Math.min(1, (before + fraction) / fitsAtMost) }),
    });
  };
  // Poses take time, so the trial of objects gets them only if it is about to be chosen.
  const contradictions = (found: FitResult): Int32Array => {
    const withFound: Trial = (model) => (model === found.model ? found : trial(model));
    const isChosen =
      options.contradictions && choose(points.dimension, withFound).model === found.model;
    return (isChosen && options.contradictions?.(found)) || new Int32Array();
  };
  const trials: Partial<Record<ModelName, FitResult>> = {};
  const trial: Trial = (model) => (trials[model] ??= fit(model, neutral, { contradictions }));
  const choice = request === "auto" ? choose(points.dimension, trial) : null;
  const model = choice?.model ?? "homography";
  const result = choice && isNeutral ? trial(model) : fit(model, settings, options);
  return {
    ...result,
    ...(choice && { modelReason: choice.reason }),
    ...(model === "homography" && {
      offPlane: findOffPlane(points, result, options.locks),
      ...(choice && { objects: trial("fundamental") }),
    }),
  };
}

function choose(dimension: number, trial: Trial): ModelChoice {
  if (dimension === 4) return planesOrObjects(trial);
  return dimension === 2 ? linesOrCircles(trial) : TRACKS;
}

function planesOrObjects(trial: Trial): ModelChoice {
  if (trial("fundamental").structures.length > 1) return MOVING_PARTS;
  const objects = trial("fundamental").structures;
  if (objects.length === 0) {
    return { model: "homography", reason: "Chose planes: no moving object was found." };
  }
  const planes = trial("homography").structures;
  const noise = planes.reduce((sum, { size, scale }) => sum + size * scale, 0) / rowsIn(planes);
  const areSlices = planes.length > 1 && noise > ROUGHEST_PLANES * objects[0].scale;
  return areSlices || rowsIn(planes) < SUITABLE_SHARE * rowsIn(objects)
    ? { model: "fundamental", reason: "Chose moving objects: the scene is not made of planes." }
    : { model: "homography", reason: "Chose planes: the scene moved as one." };
}

function linesOrCircles(trial: Trial): ModelChoice {
  const circles = trial("circle").structures;
  const curved = circles.filter(({ degeneracy }) => degeneracy === null);
  const areCurved = 2 * rowsIn(curved) > rowsIn(circles);
  return areCurved && rowsIn(curved) >= SUITABLE_SHARE * rowsIn(trial("line").structures)
    ? { model: "circle", reason: "Chose circles: the points lie on curves." }
    : { model: "line", reason: "Chose lines: the points show no clear curves." };
}

function rowsIn(structures: readonly FittedStructure[]): number {
  return structures.reduce((sum, { size }) => sum + size, 0);
}
