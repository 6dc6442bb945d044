/** The simpler motions through which an object is seen besides its F. */
import { fundamental } from "../../geometry/fundamental.ts";
import type { Model } from "../../geometry/model.ts";
import { affine, cameraTurn, similarity } from "../../geometry/simple-motions.ts";
import type { PointSet } from "../../points.ts";
import { uses, type Tuning } from "./tuning.ts";

/** One residual of a row. A structure fits a model to each, and their likelihoods multiply. */
export interface Term {
  readonly model: Model;
  /** The number of directions in which the residual counts. */
  readonly axes: number;
}

/** The places of the terms in every list of them. Only objects have the second. */
export const OWN = 0;
export const PARALLAX = 1;

/**
 * An F says only that a match lies on a line, so an object has a second term: the parallax along that
 * line, which is a match's distance from the motion that the object would have without depth. As its
 * scale falls to the noise, the object becomes that simple motion and has no freedom to spare.
 */
export function termsOf(points: PointSet, model: Model, tuning: Tuning): Term[] {
  const own = { model, axes: residualAxes(model, points) };
  const hasParallax = model === fundamental && uses(tuning, "parallax");
  return hasParallax ? [own, { model: cameraTurn, axes: 1 }] : [own];
}

/** A track's errors are correlated from frame to frame, so no residual counts as over two axes. */
export function residualAxes(model: Model, { dimension }: PointSet): number {
  return Math.min(2, model.codimension(dimension));
}

/**
 * The kinds of hyperedge. An F is loose enough to join unrelated things, while simple motions need
 * fewer matches and hold only what moves alike (Xu, Cheong and Li, CVPR 2018).
 */
export function hyperedgeKinds(model: Model, tuning: Tuning): Model[] {
  const hasSimple = model === fundamental && uses(tuning, "simple motions");
  return hasSimple ? [similarity, affine, fundamental] : [model];
}
