/** What the models say about a match that the user is adding. */
import type { FittedModel } from "../geometry/fitted-model.ts";
import { epipolarLine, invertHomography, transfer } from "../geometry/two-view.ts";
import { OUTLIER, type PairDocument } from "./document.ts";
import { distancesOf } from "./residuals.ts";
import { nearestRow, otherView, pointOf, type Point, type View } from "./views.ts";

/** A row placed by hand joins a structure if it lies within this many noise scales of it… */
const JOINING_SCALES = 5;
/** …or, for a match, within these pixels, which is as well as a hand can aim. */
const JOINING_PIXELS = 2;

export interface Prediction {
  readonly label: number;
  readonly fitted: FittedModel;
  /** In the other view. */
  readonly point: Point;
}

/** The homography that takes points of this view to the other. */
export function homographyFrom(view: View, { parameters }: FittedModel): number[] {
  return view === 0 ? [...parameters] : invertHomography(parameters);
}

/**
 * Where a point's partner should be, by the structure of the nearest inlier among those that
 * `admits` lets through. On an epipolar line, it is taken to have moved as that inlier did.
 */
export function predictPartner(
  { model, points, labels, structures }: PairDocument,
  view: View,
  [x, y]: Point,
  admits: (label: number) => boolean,
): Prediction | null {
  const models = new Map(structures.map(({ label, fitted }) => [label, admits(label) && fitted]));
  const neighbour = nearestRow(points, view, [x, y], {
    admits: (row) => !!models.get(labels[row]),
  });
  const fitted = neighbour !== null && models.get(labels[neighbour]);
  if (!fitted) return null;

  const label = labels[neighbour];
  if (model === "homography") {
    return { label, fitted, point: transfer(homographyFrom(view, fitted), x, y) };
  }
  const [fromX, fromY] = pointOf(points, neighbour, view);
  const [toX, toY] = pointOf(points, neighbour, otherView(view));
  const [movedX, movedY] = [x + toX - fromX, y + toY - fromY];
  const [a, b, c] = epipolarLine(fitted.parameters, x, y, view);
  const off = a * movedX + b * movedY + c;
  return { label, fitted, point: [movedX - off * a, movedY - off * b] };
}

/** The label for a new row: `expected` if the row fits it, else the nearest structure that it fits. */
export function labelForNewRow(document: PairDocument, row: number[], expected?: number): number {
  const aim = row.length === 2 ? 0 : JOINING_PIXELS;
  const fitting = distancesOf(document, row).filter(
    ({ residual, fitted }) => residual <= Math.max(aim, JOINING_SCALES * fitted.scale),
  );
  return (fitting.find(({ label }) => label === expected) ?? fitting.at(0))?.label ?? OUTLIER;
}
