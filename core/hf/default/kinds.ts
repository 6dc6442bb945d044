/** The residual terms and the kinds of hypothesis that each model is fitted with. */
import { fundamental } from "../../geometry/fundamental.ts";
import { affine, cameraRotation, similarity } from "../../geometry/homography.ts";
import type { Model } from "../../geometry/model.ts";
import type { PointSet } from "../../points.ts";
import { uses, type Tuning } from "./tuning.ts";

/** One residual of a row. A structure fits a model to each, and their likelihoods multiply. */
export interface Term {
  readonly model: Model;
  /** The number of directions in which the residual counts. */
  readonly axes: number;
}

/** Indices into a list of terms: the model's own residual, and for F the parallax. */
export const OWN = 0;
export const PARALLAX = 1;

/**
 * An F constrains a match only to its epipolar line, so an object has a second term: the parallax
 * along that line, measured from the best pure camera rotation. As its scale falls to the noise,
 * the object becomes that rotation, and its F can no longer absorb other motions.
 */
export function termsOf(points: PointSet, model: Model, tuning: Tuning): Term[] {
  const own = { model, axes: residualAxes(model, points) };
  const hasParallax = model === fundamental && uses(tuning, "parallax");
  return hasParallax ? [own, { model: cameraRotation, axes: 1 }] : [own];
}

/** A track's errors are correlated from frame to frame, so no residual counts as over two axes. */
export function residualAxes(model: Model, { dimension }: PointSet): number {
  return Math.min(2, model.codimension(dimension));
}

/**
 * The models that hypotheses are drawn from. One F can fit unrelated motions, whereas similarities
 * and affine maps need fewer matches and hold only rows that move alike (Xu, Cheong and Li, CVPR
 * 2018).
 */
export function hyperedgeKinds(model: Model, tuning: Tuning): Model[] {
  const hasSimple = model === fundamental && uses(tuning, "simple motions");
  return hasSimple ? [similarity, affine, fundamental] : [model];
}
