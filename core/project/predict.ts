/** What the models say about a match that the user is adding. */
import type { FittedModel } from "../geometry/fitted-model.ts";
import { invertMap, normalisingMapByView, residualFactor } from "../geometry/normalisation.ts";
import { epipolarLine, invertHomography, transfer } from "../geometry/two-view.ts";
import { selectRows, type PointSet } from "../points.ts";
import { OUTLIER, type PairDocument } from "./document.ts";
import { isOnPhoto } from "./photo-edits.ts";
import { distancesOf, FITTING_SCALES } from "./residuals.ts";
import { rowsLabelled } from "./rows.ts";
import { nearestRow, otherView, pointOf, type Point, type View } from "../geometry/views.ts";

/** A match placed by hand also fits within these pixels, which is as well as a hand can aim. */
const JOINING_PIXELS = 2;
/** The same as a share of the matches' spread, for a view in a larger unit, such as degrees. */
const JOINING_SHARE = 0.02;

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
 * `admits` lets through. On an epipolar line, it is taken to have moved as that inlier did. Null
 * if that lies outside the other photo.
 */
export function predictPartner(
  document: PairDocument,
  view: View,
  point: Point,
  admits: (label: number) => boolean,
): Prediction | null {
  const prediction = predictUnbounded(document, view, point, admits);
  return prediction && isOnPhoto(document, otherView(view), prediction.point) ? prediction : null;
}

function predictUnbounded(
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
  const zoom = zoomFrom(view, selectRows(points, rowsLabelled(labels, label)));
  const [movedX, movedY] = [toX + zoom * (x - fromX), toY + zoom * (y - fromY)];
  const [a, b, c] = epipolarLine(fitted.parameters, x, y, view);
  const off = a * movedX + b * movedY + c;
  return { label, fitted, point: [movedX - off * a, movedY - off * b] };
}

/** The label for a new row: `expected` if the row fits it, else the nearest structure that it fits. */
export function labelForNewRow(document: PairDocument, row: number[], expected?: number): number {
  const aim = row.length === 2 ? 0 : handAim(document.points);
  const fitting = distancesOf(document, row).filter(
    ({ residual, fitted }) => residual <= Math.max(aim, FITTING_SCALES * fitted.scale),
  );
  return (fitting.find(({ label }) => label === expected) ?? fitting.at(0))?.label ?? OUTLIER;
}

/** How many times larger these matches spread in the other view than in this one. */
function zoomFrom(view: View, matches: PointSet): number {
  const { scale = 1, secondScale = scale } = normalisingMapByView(matches) ?? {};
  return view === 0 ? scale / secondScale : secondScale / scale;
}

function handAim(points: PointSet): number {
  const map = normalisingMapByView(points);
  return Math.min(JOINING_PIXELS, map ? JOINING_SHARE * residualFactor(invertMap(map)) : Infinity);
}
