/** What the selecting tools share. */
import { rowsWhere } from "../../core/project/rows.ts";
import { columnOf, type View } from "../../core/geometry/views.ts";
import type { ScreenPoint } from "../stage/projection.ts";
import type { EditedPair } from "../state/edited-pair.svelte.ts";
import { clickOrDrag, rowUnder, type Gesture, type Pointer } from "./tool.ts";

/** Tells whether a place on the screen is caught. */
export type Catch = (x: number, y: number) => boolean;

export const MODIFIERS_HINT = "Shift adds, Alt subtracts.";

/** The rows in sight in this view whose markers are caught. */
export function rowsCaught(pair: EditedPair, view: View, catches: Catch): Int32Array {
  const { points, labels } = pair.document;
  const { coordinates, dimension } = points;
  const { origin, scale, pane } = pair.viewport.projections[view];
  const [right, bottom] = [pane.left + pane.width, pane.top + pane.height];
  const { shows } = pair.legend;
  const column = columnOf(points, view);
  return rowsWhere(points.count, (row) => {
    const x = origin.x + scale * coordinates[row * dimension + column];
    const y = origin.y + scale * coordinates[row * dimension + column + 1];
    const isInSight = x >= pane.left && x < right && y >= pane.top && y < bottom;
    return isInSight && catches(x, y) && shows(labels[row]);
  });
}

/** Selects what a polygon holds as it is drawn, or the row under a click. */
export function fenceGesture(
  pair: EditedPair,
  start: Pointer,
  cornersAt: (pointer: Pointer) => readonly ScreenPoint[],
): Gesture {
  const { selection, pointing } = pair;
  const before = selection.rows;
  const click = (): void => {
    const row = rowUnder(pair, start);
    selection.pick(row === null ? [] : [row], start.mode);
  };
  return clickOrDrag(start, click, {
    move(pointer): void {
      pointing.fence = cornersAt(pointer);
      selection.preview(before, rowsCaught(pair, start.view, inside(pointing.fence)), start.mode);
    },
    finish(): void {
      pointing.fence = null;
      selection.followRows();
    },
    cancel(): void {
      pointing.fence = null;
      selection.rows = before;
    },
  });
}

/**
 * The non-zero winding rule, so that a lasso may overlap itself. Edges are filed by the lines of
 * pixels that they span, so a test looks at two or three of them and not at hundreds.
 */
function inside(corners: readonly ScreenPoint[]): Catch {
  const top = Math.floor(Math.min(...corners.map(({ y }) => y)));
  const edgesByLine: [ScreenPoint, ScreenPoint][][] = [];
  corners.forEach((from, index) => {
    const to = corners[(index + 1) % corners.length];
    for (let y = Math.floor(Math.min(from.y, to.y)); y <= Math.max(from.y, to.y); y++) {
      (edgesByLine[y - top] ??= []).push([from, to]);
    }
  });
  return (x, y) => {
    const edges = y >= top && edgesByLine[Math.floor(y) - top];
    if (!edges) return false;
    let winding = 0;
    for (const { 0: from, 1: to } of edges) {
      const crosses = from.y <= y !== to.y <= y;
      if (crosses && x < from.x + ((y - from.y) * (to.x - from.x)) / (to.y - from.y)) {
        winding += Math.sign(to.y - from.y);
      }
    }
    return winding !== 0;
  };
}
