/** What the selecting tools share. */
import { withRepeats } from "../../core/project/repeats.ts";
import { rowsWhere } from "../../core/project/rows.ts";
import { columnOf, type View } from "../../core/geometry/views.ts";
import type { ScreenPoint } from "../stage/projection.ts";
import type { EditedPair } from "../state/edited-pair.svelte.ts";
import { clickOrDrag, rowUnder, type Gesture, type Pointer } from "./tool.ts";

/** Whether a point on the screen lies in the region that is being selected. */
export type HitTest = (x: number, y: number) => boolean;

export const MODIFIERS_HINT = "Shift adds, Alt subtracts.";

/** The visible rows whose markers pass the test in this view. */
export function rowsHit(pair: EditedPair, view: View, hits: HitTest): Int32Array {
  const { points, labels } = pair.document;
  const { coordinates, dimension } = points;
  const { origin, scale, pane } = pair.viewport.projections[view];
  const [right, bottom] = [pane.left + pane.width, pane.top + pane.height];
  const { shows } = pair.legend;
  const column = columnOf(points, view);
  return rowsWhere(points.count, (row) => {
    const x = origin.x + scale * coordinates[row * dimension + column];
    const y = origin.y + scale * coordinates[row * dimension + column + 1];
    const isVisible = x >= pane.left && x < right && y >= pane.top && y < bottom;
    return isVisible && hits(x, y) && shows(labels[row]);
  });
}

/** Selects what a polygon holds as it is drawn, or the row under a click. */
export function marqueeGesture(
  pair: EditedPair,
  start: Pointer,
  cornersAt: (pointer: Pointer) => readonly ScreenPoint[],
): Gesture {
  const { selection, pointing } = pair;
  const before = selection.rows;
  const click = (): void => {
    const row = rowUnder(pair, start);
    selection.pick(row === null ? [] : withRepeats(pair.document.points, [row]), start.mode);
  };
  return clickOrDrag(start, click, {
    move(pointer): void {
      pointing.marquee = cornersAt(pointer);
      selection.preview(before, rowsHit(pair, start.view, inside(pointing.marquee)), start.mode);
    },
    finish(): void {
      pointing.marquee = null;
      selection.followRows();
    },
    cancel(): void {
      pointing.marquee = null;
      selection.rows = before;
    },
  });
}

/**
 * The non-zero winding rule, so that a lasso may overlap itself. Edges are bucketed by the scan lines
 * that they span, so a test looks at two or three of them and not at hundreds.
 */
function inside(corners: readonly ScreenPoint[]): HitTest {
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
