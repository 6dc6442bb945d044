/** Mask strokes name labels, so they must follow their structures when the labels change. */
import { OUTLIER, type PairDocument } from "./document.ts";
import { labelsAt, NO_LABEL } from "./forebears.ts";
import type { MaskStroke } from "../geometry/painting.ts";
import { labelSizes, rowsLabelled } from "./rows.ts";
import { nearestRow, type Point } from "../geometry/views.ts";

/** A structure has ended if more than this share of its rows became outliers. */
const ENDED_SHARE = 0.75;

/**
 * `later` with the strokes of `earlier`, each given to the structure that carries on its own. Where
 * a structure fell into parts, the nearest part gets the stroke. Where it ended, the stroke goes.
 */
export function inheritStrokes(later: PairDocument, earlier: PairDocument): PairDocument {
  if (earlier.maskStrokes.length === 0) return { ...later, maskStrokes: earlier.maskStrokes };
  const labels = labelsAt(earlier, later);
  const painted = new Set(earlier.maskStrokes.map(({ label }) => label));
  const heirs = new Map([...painted].map((label) => [label, heirsOf(label, earlier, labels)]));
  const maskStrokes = earlier.maskStrokes.flatMap((stroke) => {
    if (stroke.label === OUTLIER) return stroke;
    const row = nearestRow(earlier.points, stroke.view, middleOf(stroke), {
      admits: (row) =>
        earlier.labels[row] === stroke.label && !!heirs.get(stroke.label)?.includes(labels[row]),
    });
    return row === null ? [] : { ...stroke, label: labels[row] };
  });
  return { ...later, maskStrokes };
}

/** The label that took most of a structure's rows, and those that are mostly made of its rows. */
function heirsOf(label: number, earlier: PairDocument, labels: Int32Array): number[] {
  const became = rowsLabelled(earlier.labels, label)
    .map((row) => labels[row])
    .filter((heir) => heir !== NO_LABEL);
  const shares = labelSizes(became);
  if ((shares.get(OUTLIER) ?? 0) > ENDED_SHARE * became.length) return [];
  return [...shares]
    .filter(([heir]) => heir !== OUTLIER)
    .sort((a, b) => b[1] - a[1])
    .filter(([heir, shared], rank) => rank === 0 || 2 * shared > rowsLabelled(labels, heir).length)
    .map(([heir]) => heir);
}

function middleOf({ path }: MaskStroke): Point {
  const mean = (axis: number): number =>
    path.reduce((sum, value, at) => (at % 2 === axis ? sum + value : sum), 0) / (path.length / 2);
  return [mean(0), mean(1)];
}
