import { selectInPlace } from "../order-statistics.ts";
import type { PointSet, CoordinateMap } from "../points.ts";
import { Random } from "../random.ts";
import type { Model } from "./model.ts";
import {
  everyRow,
  invertMap,
  mapPoints,
  normalisingMapByView,
  residualFactor,
} from "./normalisation.ts";

export interface ScaledModel {
  readonly parameters: Float64Array;
  /** The noise along one direction off the model. */
  readonly scale: number;
}

/** Residuals are modelled as Student's t with this many degrees of freedom. */
export const STUDENT_DOF = 3;
/**
 * Minimal samples that compete with the plain least-squares fit as the start, in case of outliers.
 */
const SAMPLES = 32;
/**
 * A sample must beat the plain fit's scale by this factor. The median ignores a minority, such as
 * the few rows off a line that determine H, which only the plain fit is sure to use.
 */
const CLEAR_GAIN = 1.5;
const REWEIGHTINGS = 8;
/** They end sooner once the scale changes by less than this share. */
const CONVERGED = 1e-3;
/** Normalised. Exact points get this scale, so that nothing divides by zero. */
const MIN_SCALE = 1e-9;

/**
 * One model for points that mostly belong to it: the start of least median residual, then
 * reweighted least squares. Null if the points are too few or degenerate.
 */
export function fitRobustly(model: Model, input: PointSet): ScaledModel | null {
  const members = everyRow(input.count);
  const map = input.count >= model.sampleSize ? normalisingMapByView(input) : null;
  if (!map) return null;
  const points = mapPoints(input, map);
  const squared = new Float64Array(points.count);
  const ordered = new Float64Array(points.count);

  const scaleOfSquared = (): number => {
    ordered.set(squared);
    return Math.max(MIN_SCALE, medianScale(model, points.dimension, ordered));
  };
  const measure = (parameters: Float64Array): ScaledModel => {
    model.squaredResiduals(points, parameters, squared);
    return { parameters, scale: scaleOfSquared() };
  };

  const plain = model.solveWeighted(points, members, null);
  if (!plain) return null;
  let best = { parameters: plain, scale: measure(plain).scale / CLEAR_GAIN };
  const random = new Random(0);
  const sample = new Int32Array(model.sampleSize);
  for (let i = 0; i < SAMPLES && points.count > 2 * model.sampleSize; i++) {
    for (let k = 0; k < sample.length; k++) sample[k] = random.below(points.count);
    for (const parameters of model.solveMinimal(points, sample)) {
      model.squaredResiduals(points, parameters, squared);
      if (!hasScaleBelow(model, points.dimension, squared, best.scale)) continue;
      best = { parameters, scale: scaleOfSquared() };
    }
  }

  best = measure(best.parameters);
  for (let i = 0; i < REWEIGHTINGS; i++) {
    const spread = STUDENT_DOF * best.scale ** 2;
    for (let row = 0; row < points.count; row++) {
      members.weights[row] = spread / (spread + squared[row]);
    }
    const refitted = model.solveWeighted(points, members, best.parameters);
    if (!refitted) break;
    const before = best.scale;
    best = measure(refitted);
    if (Math.abs(best.scale - before) < CONVERGED * before) break;
  }
  const fitted = inUnitsOf(input, model, best.parameters, invertMap(map));
  return Number.isFinite(fitted.scale) ? fitted : null;
}

/** A model of normalised points, carried `back` to their input and with the scale that it has there. */
function inUnitsOf(
  inliers: PointSet,
  model: Model,
  normalised: Float64Array,
  back: CoordinateMap,
): ScaledModel {
  const parameters = model.remap(normalised, back);
  const squared = new Float64Array(inliers.count);
  model.squaredResiduals(inliers, parameters, squared);
  const scale = medianScale(model, inliers.dimension, squared);
  return { parameters, scale: Math.max(scale, MIN_SCALE * residualFactor(back)) };
}

/** The scale that the median of a model's squared residuals implies. Reorders them. */
export function medianScale(model: Model, dimension: number, squared: Float64Array): number {
  const median = selectInPlace(squared, squared.length, medianRank(model, squared.length));
  return Math.sqrt(median / chiSquaredMedian(model.codimension(dimension)));
}

/** Whether `medianScale` would be lower. Counting takes a fraction of the time of finding it. */
function hasScaleBelow(
  model: Model,
  dimension: number,
  squared: Float64Array,
  scale: number,
): boolean {
  if (scale <= MIN_SCALE) return false;
  const median = scale ** 2 * chiSquaredMedian(model.codimension(dimension));
  let below = 0;
  for (let row = 0; row < squared.length; row++) below += Number(squared[row] < median);
  return below > medianRank(model, squared.length);
}

/** A minimal sample fits exactly, so the median is taken among the other points. */
function medianRank({ sampleSize }: Model, count: number): number {
  return Math.min(count - 1, (count + sampleSize) >> 1);
}

/** Wilson and Hilferty's approximation. */
function chiSquaredMedian(freedom: number): number {
  return freedom * (1 - 2 / (9 * freedom)) ** 3;
}
