/** What is reported of a model besides its numbers: whether its rows determine it, and its kind. */
import { sampleOfRows, selectRows, viewOf, type PointSet, type CoordinateMap } from "../points.ts";
import {
  hasParallax,
  type DegeneracyCause,
  type FittedModel,
  type SimplestMotion,
} from "./fitted-model.ts";
import { fundamental } from "./fundamental.ts";
import { homography } from "./homography.ts";
import type { ModelName } from "./model-name.ts";
import type { Model } from "./model.ts";
import { MODELS } from "./models.ts";
import { collinearity, lacksDirection, liesInOneSpot } from "./narrow-spread.ts";
import { invertMap, mapPoints, normalisingMapByView } from "./normalisation.ts";
import { medianScale, type ScaledModel } from "./robust-fit.ts";
import { IDENTITY, simplestMotion, type MeasuredMotion } from "./simplest-motion.ts";
import { fundamentalThrough, hasRankTwo } from "./two-view.ts";

/**
 * The size of the sample that is tested. A larger one would cost time, and would separate motions
 * that differ by a fraction of the noise, so that a large object would never get a simple motion.
 */
const TESTED_ROWS = 150;
/** Normalised. The noise that is assumed of exact rows, and of rows too few to show theirs. */
const MIN_NOISE = 1e-3;

/** It works in normalised coordinates, so that no flag depends on the unit of either view. */
export function describeModel(
  name: ModelName,
  inliers: PointSet,
  fitted: ScaledModel,
): FittedModel {
  const plain = { parameters: Array.from(fitted.parameters), scale: fitted.scale };
  const tested = selectRows(inliers, sampleOfRows(inliers.count, TESTED_ROWS));
  const ownMap = normalisingMapByView(tested);
  const map = ownMap ?? { scale: 1, shift: new Float64Array(inliers.dimension) };
  const sample = mapPoints(tested, map);
  const parameters = MODELS[name].remap(fitted.parameters, map);
  // The few rows that determine a model may lie outside the sample.
  const narrowness = (model: Model, fit: Float64Array): DegeneracyCause | null =>
    ownMap
      ? narrowSpread(model, sample, fit) && narrowSpread(model, mapPoints(inliers, map), fit)
      : "one-spot";

  if (name !== "fundamental") {
    const degeneracyCause = narrowness(MODELS[name], parameters);
    return degeneracyCause
      ? { ...plain, degeneracy: "narrow-spread", degeneracyCause }
      : { ...plain, degeneracy: null };
  }

  const motion = simplestMotion(sample, parameters, map);
  const showsParallax = hasParallax(motion.kind);
  const degeneracyCause =
    narrowness(showsParallax ? fundamental : homography, motion.matrix) ??
    (showsParallax ? null : motion.kind === "still" ? "still" : "plane-or-turn");
  if (!showsParallax && !isSound(parameters, sample, motion)) {
    const f = Float64Array.from(fundamentalThrough(motion.matrix));
    plain.parameters = Array.from(fundamental.remap(f, invertMap(map)));
  }
  return {
    ...plain,
    ...(degeneracyCause ? { degeneracy: "one-homography", degeneracyCause } : { degeneracy: null }),
    simplestMotion: inInputUnits(motion, invertMap(map)),
  };
}

function narrowSpread(model: Model, rows: PointSet, fit: Float64Array): DegeneracyCause | null {
  const squared = new Float64Array(rows.count);
  model.squaredResiduals(rows, fit, squared);
  const noise = Math.max(MIN_NOISE, medianScale(model, rows.dimension, squared.slice()));
  if (model.name === "motion") return lacksDirection(rows, fit, noise) ? "flat-tracks" : null;
  const noiseOf = (row: number): number => Math.max(noise, Math.sqrt(squared[row]));
  for (let view = 0; view < rows.dimension / 2; view++) {
    const places = viewOf(rows, view);
    if (liesInOneSpot(places, noise, noiseOf)) return "one-spot";
    const cause = model.name === "line" ? null : collinearity(places, noise, noiseOf);
    // A line and one point off it determine a circle.
    if (cause === "one-line" || (cause && model.name !== "circle")) return cause;
  }
  return null;
}

/** Where many Fs fit, a solver may end on one of rank one, or on none at all if the fit is exact. */
function isSound(f: Float64Array, matches: PointSet, { noise }: MeasuredMotion): boolean {
  const squared = new Float64Array(matches.count);
  fundamental.squaredResiduals(matches, f, squared);
  // Twice, since the two estimates of the noise differ by chance.
  return hasRankTwo(f) && medianScale(fundamental, 4, squared) <= 2 * noise;
}

function inInputUnits({ kind, matrix }: MeasuredMotion, back: CoordinateMap): SimplestMotion {
  const mapped = (hasParallax(kind) ? fundamental : homography).remap(matrix, back);
  // The ones and zeros of these two are exact, and the change of coordinates would round them.
  if (kind === "still") return { kind, matrix: IDENTITY.slice() };
  if (kind === "shift") return { kind, matrix: IDENTITY.with(2, mapped[2]).with(5, mapped[5]) };
  // Adding zero turns −0, which JSON cannot hold, into 0.
  return { kind, matrix: Array.from(mapped, (entry) => entry + 0) };
}
