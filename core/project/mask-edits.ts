/** Masks and matches are one labelling: these edits change the pixels, and the matches on them. */
import { residualsTo } from "../geometry/fit-model.ts";
import { pixelsOf } from "../geometry/label-runs.ts";
import { type MaskStroke, paintStrokes } from "../geometry/painting.ts";
import { type Point, pointOf } from "../geometry/views.ts";
import { type PixelLabels, type Size, withinPixels } from "../image.ts";
import { MAX_LABEL } from "../limits.ts";
import { coherentRows } from "../matching/coherence.ts";
import { type PointSet, selectRows } from "../points.ts";
import { idsOfRows } from "./columns.ts";
import { ORIGINS, OUTLIER, type PairDocument } from "./document.ts";
import { lockLabels, withFlags } from "./label-edits.ts";
import { deletedPoints, newRows } from "./match-edits.ts";
import { addStroke } from "./paint-edits.ts";
import { refit } from "./refit.ts";
import { FITTING_SCALES } from "./residuals.ts";
import { appendRows, rowsWhere } from "./rows.ts";

/** Rows are looked up on a grid of at most this many cells. */
const MAX_CELLS = 2_100_000;

/** Thousandths of the photo's diagonal. A keypoint on an outline belongs to either side. */
const BORDER_TOLERANCE = 3;

export interface CompletedStroke {
  /** With what it fills. */
  readonly stroke: MaskStroke;
  /** From the optical flow, on what it added to a structure that has too few matches for a model. */
  readonly matches?: PointSet;
  /** Whether those show that it is not rigid. */
  readonly bends?: boolean;
}

/**
 * Adds a stroke, and gives its label to the matches under it and under what it filled. A label that is
 * free starts a structure. Outliers stay outliers unless they move with that structure, and a locked
 * label changes only under the stroke itself.
 */
export function paintMask(
  document: PairDocument,
  { stroke, matches: found, bends }: CompletedStroke,
): PairDocument {
  const { label } = stroke;
  const { points, labels, locked } = document;
  const isFilled = coverageOf(document, stroke, BORDER_TOLERANCE);
  const isDrawn = coverageOf(document, { ...stroke, filled: undefined }, 0);
  const under = rowsWhere(
    points.count,
    (row) =>
      labels[row] !== label &&
      (locked[row] ? labels[row] !== OUTLIER && isDrawn(row) : isDrawn(row) || isFilled(row)),
  );
  const structure = document.structures.find((it) => it.label === label);
  const moving = new Set(label === OUTLIER ? [] : movingWith(document, label, under));
  const takesLabel = (row: number): boolean => moving.has(row) || staysInlier(document, row, label);
  const changed = under.filter((row) => takesLabel(row) || labels[row] !== OUTLIER);

  const fresh = found && selectRows(found, newRows(found, [points, deletedPoints(document)]));
  const longer = fresh?.count ? appendRows(document, { points: fresh }, ORIGINS.flow) : document;
  const added = rowsWhere(longer.points.count, (row) => row >= points.count);
  const rows = Int32Array.from([...changed, ...added]);
  if (rows.length === 0) return refit(addStroke(document, stroke), structure ? [] : [label]);
  const painted = addStroke(longer, { ...stroke, rows: [...idsOfRows(longer.ids, rows)] });
  const relabelled = longer.labels.slice().fill(label, points.count);
  for (const row of changed) relabelled[row] = takesLabel(row) ? label : OUTLIER;
  const fitted = refit(
    lockLabels(
      { ...painted, labels: relabelled, confirmed: withFlags(longer.confirmed, changed, 0) },
      rows,
    ),
    [label, ...changed.map((row) => labels[row])],
  );
  const structures = fitted.structures.map((it) =>
    bends && it.label === label && !it.background && !it.kindLocked
      ? { ...it, rigid: false as const }
      : it,
  );
  return { ...fitted, structures };
}

/**
 * Whether an inlier is still one under this label. The flow followed whatever moved, and in the
 * background that was a shadow or a reflection.
 */
export function staysInlier(
  { labels, origins, structures }: PairDocument,
  row: number,
  label: number,
): boolean {
  if (labels[row] === OUTLIER) return false;
  return (
    origins[row] !== ORIGINS.flow || !structures.some((it) => it.label === label && it.background)
  );
}

/** Whether a row's point in the stroke's own photo is painted by it, with this margin all round. */
function coverageOf(
  { photos, points }: PairDocument,
  stroke: MaskStroke,
  margin: number,
): (row: number) => boolean {
  const photo = photos[stroke.view];
  if (!photo) return () => false;
  const { width, height } = withinPixels(photo, MAX_CELLS);
  const mask = { width, height, labels: new Uint16Array(width * height) };
  paintStrokes(mask, [{ ...stroke, label: 1 }], stroke.view, photo);
  return (row) => {
    const point = pointOf(points, row, stroke.view);
    return (
      labelAt(mask, photo, ...point) === 1 && !labelsAround(mask, photo, point, margin).includes(0)
    );
  };
}

/** At a point and at eight around it, `margin` thousandths of the diagonal away. The first is its own. */
function labelsAround(
  mask: PixelLabels,
  photo: Size,
  [x, y]: Point,
  margin: number,
): (number | undefined)[] {
  const reach = (margin * Math.hypot(photo.width, photo.height)) / 1000;
  const steps = [0, -reach, reach];
  return steps.flatMap((dy) => steps.map((dx) => labelAt(mask, photo, x + dx, y + dy)));
}

/** Undefined outside the photo. */
export function labelAt(mask: PixelLabels, photo: Size, x: number, y: number): number | undefined {
  const column = Math.floor(((x + 0.5) * mask.width) / photo.width);
  const row = Math.floor(((y + 0.5) * mask.height) / photo.height);
  return column >= 0 && column < mask.width ? mask.labels[row * mask.width + column] : undefined;
}

/** Those of the rows that fit a rigid structure's model, or for any other that move as their neighbours do. */
export function movingWith(
  { model, points, structures }: PairDocument,
  label: number,
  rows: Int32Array,
): Int32Array {
  const { fitted, rigid = true } = structures.find((it) => it.label === label) ?? {};
  const own = selectRows(points, rows);
  if (!fitted || !rigid) return coherentRows(own).map((at) => rows[at]);
  const residuals = residualsTo(model, fitted.parameters, own);
  return rows.filter((_, at) => residuals[at] <= FITTING_SCALES * fitted.scale);
}

export type Painted = Pick<
  PairDocument,
  "points" | "structures" | "photos" | "maskStrokes" | "frozenMasks"
>;

/** The label of a cell that no stroke has painted. */
const UNPAINTED = MAX_LABEL;

/**
 * Gives, for each photo, the label that a frozen mask or a stroke has at a row: `own` if that is at it or
 * near it, and null if the mask there only follows the matches.
 */
export function paintedLabelsOf(
  document: Painted,
): (row: number, own: number) => (number | null)[] {
  const { points, structures, photos, maskStrokes, frozenMasks } = document;
  const background = structures.find((it) => it.background)?.label ?? OUTLIER;
  const views = ([0, 1] as const).map((view) => {
    const [frozen, photo] = [frozenMasks[view], photos[view] ?? frozenMasks[view]];
    if (!photo || points.dimension !== 4 || (!frozen && maskStrokes.length === 0))
      return () => null;
    const size = withinPixels(frozen ?? photo, MAX_CELLS);
    const mask = frozen
      ? pixelsOf(frozen, size)
      : { ...size, labels: new Uint16Array(size.width * size.height).fill(UNPAINTED) };
    if (!frozen) paintStrokes(mask, maskStrokes, view, photo);
    return (row: number, own: number) => {
      const around = labelsAround(mask, photo, pointOf(points, row, view), BORDER_TOLERANCE);
      const near = around.map((label) => label ?? UNPAINTED);
      if (near.includes(own) || (own === background && near.includes(OUTLIER))) return own;
      return near.includes(UNPAINTED) ? null : near[0];
    };
  });
  return (row, own) => views.map((labelOf) => labelOf(row, own));
}
