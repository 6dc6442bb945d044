import type { PairDocument } from "../../core/project/document.ts";
import { rowsLabelled } from "../../core/project/rows.ts";
import { otherView, pointOf, type View } from "../../core/geometry/views.ts";
import { epipolarLine } from "../../core/geometry/two-view.ts";
import type { EditedPair } from "../state/edited-pair.svelte.ts";
import { layout } from "../state/layout.svelte.ts";

/** Enough to show how the lines fan out, and few enough to see the photo. */
const LINES = 12;

/** The F of the current structure, if its epipolar lines are to be drawn. */
export function shownFundamental({ document, structure }: EditedPair): readonly number[] | null {
  const isShown = layout.epipolarLines && document.model === "fundamental";
  return (isShown && structure?.fitted?.parameters) || null;
}

/** Both views take the same rows of the structure, spread across the first view's lines. */
export function epipolarLinesIn(
  { points, labels }: PairDocument,
  label: number,
  fundamental: readonly number[],
  view: View,
): number[][] {
  const rows = rowsLabelled(labels, label);
  const [a, b] = epipolarLine(fundamental, ...pointOf(points, rows[0], 1), 1);
  const across = (row: number): number => {
    const [x, y] = pointOf(points, row, 0);
    return a * x + b * y;
  };
  rows.sort((first, second) => across(first) - across(second));
  const count = Math.min(LINES, rows.length);
  return Array.from({ length: count }, (_, index) => {
    const row = rows[Math.round((index * (rows.length - 1)) / (count - 1))];
    return epipolarLine(fundamental, ...pointOf(points, row, otherView(view)), otherView(view));
  });
}
