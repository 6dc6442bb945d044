/** The tools that select: by click or box, by lasso and by brush. */
import Highlighter from "@lucide/svelte/icons/highlighter";
import Lasso from "@lucide/svelte/icons/lasso";
import MousePointer from "@lucide/svelte/icons/mouse-pointer-2";
import { indexInView, pointOf, type View } from "../../core/geometry/views.ts";
import { movePoint } from "../../core/project/match-edits.ts";
import { clampToPhoto } from "../../core/project/photo-edits.ts";
import { withRepeats } from "../../core/project/repeats.ts";
import { rowsWhere } from "../../core/project/rows.ts";
import type { EditedPair } from "../state/edited-pair.svelte.ts";
import { preferences } from "../state/preferences.svelte.ts";
import type { ScreenPoint } from "../state/projection.ts";
import { clickOrDrag, type Gesture, type Pointer, rowUnder, type Tool } from "./tool.ts";

/** Whether a point on the screen lies in the region that is being selected. */
type HitTest = (x: number, y: number) => boolean;

const MODIFIERS_HINT = "Shift adds, Alt subtracts.";

/** The visible rows whose markers pass the test in this view. */
function rowsHit(pair: EditedPair, view: View, hits: HitTest): Int32Array {
  const { points } = pair.document;
  const { coordinates } = points;
  const { origin, scale, pane } = pair.viewport.projections[view];
  const [right, bottom] = [pane.left + pane.width, pane.top + pane.height];
  const { labels, shows } = pair.legend;
  return rowsWhere(points.count, (row) => {
    const at = indexInView(points, row, view);
    const x = origin.x + scale * coordinates[at];
    const y = origin.y + scale * coordinates[at + 1];
    const isVisible = x >= pane.left && x < right && y >= pane.top && y < bottom;
    return isVisible && hits(x, y) && shows(labels[row]);
  });
}

/** Selects what a polygon holds as it is drawn, or the row under a click. */
function marqueeGesture(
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

export const select: Tool = {
  id: "select",
  label: "Select by click or box",
  caption: "Select",
  group: "Matches",
  key: "V",
  icon: MousePointer,
  hovers: true,
  hint: ({ selection }) =>
    selection.single === null
      ? `Click, or drag a box. ${MODIFIERS_HINT}`
      : "Drag the selected point. The arrow keys nudge it in the photo under the pointer.",
  cursor(pair) {
    const { row } = pair.pointing;
    return row === null ? "default" : isSelectedMatch(pair, row) ? "move" : "pointer";
  },

  press(pair, start) {
    // Only a point that is selected already can be dragged, so that none moves by accident.
    const row = rowUnder(pair, start);
    if (row !== null && start.mode === "replace" && isSelectedMatch(pair, row)) {
      return dragPoint(pair, row, start);
    }
    const from = start.screen;
    return marqueeGesture(pair, start, ({ screen: to }) => [
      from,
      { x: to.x, y: from.y },
      to,
      { x: from.x, y: to.y },
    ]);
  },
};

function isSelectedMatch({ selection }: EditedPair, row: number): boolean {
  return selection.single !== null && selection.mask[row] === 1;
}

function dragPoint(pair: EditedPair, row: number, start: Pointer): Gesture {
  const { pointing } = pair;
  const { view } = start;
  const [x, y] = pointOf(pair.document.points, row, view);
  const drop = (): void => {
    pointing.dragged = null;
  };
  return clickOrDrag(start, drop, {
    move({ point }): void {
      const [byX, byY] = [point[0] - start.point[0], point[1] - start.point[1]];
      pointing.dragged = {
        view,
        point: clampToPhoto(pair.document, view, [x + byX, y + byY], [x, y]),
      };
    },
    finish(): void {
      const to = pointing.dragged?.point ?? [x, y];
      drop();
      pair.edit({ description: "Move a point" }, movePoint(pair.document, row, view, to));
    },
    cancel: drop,
  });
}

export const lasso: Tool = {
  id: "lasso",
  label: "Select by lasso",
  caption: "Lasso",
  group: "Matches",
  key: "L",
  icon: Lasso,
  hovers: true,
  hint: () => `Draw around matches to select them. ${MODIFIERS_HINT}`,
  cursor: () => "crosshair",
  press: (pair, start) =>
    marqueeGesture(pair, start, ({ screen }) => [
      ...(pair.pointing.marquee ?? [start.screen]),
      screen,
    ]),
};

/** In CSS pixels. */
export const MIN_RADIUS = 2;
export const MAX_RADIUS = 200;
const SIZE_STEP = 1.25;

export const brush: Tool = {
  id: "brush",
  label: "Select by brush",
  caption: "Select brush",
  group: "Matches",
  key: "B",
  icon: Highlighter,
  hovers: false,
  size: "brushRadius",
  hint: () => `Paint over matches to select them; [ and ] size the brush. ${MODIFIERS_HINT}`,
  cursor: () => "crosshair",

  press(pair, start) {
    const { selection } = pair;
    const before = selection.rows;
    let last = start.screen;
    const move = ({ screen }: Pointer): void => {
      const rows = rowsHit(pair, start.view, alongStroke(last, screen, preferences.brushRadius));
      selection.preview(selection.rows, rows, start.mode === "subtract" ? "subtract" : "add");
      last = screen;
    };
    if (start.mode === "replace") selection.clear();
    move(start);
    return { move, finish: () => selection.followRows(), cancel: () => (selection.rows = before) };
  },
};

export function resizeBrush({ size }: Tool, steps: number): void {
  if (!size) return;
  const radius = preferences[size] * SIZE_STEP ** steps;
  preferences[size] = Math.min(MAX_RADIUS, Math.max(MIN_RADIUS, radius));
}

/** The whole segment between two pointer events, so that a quick stroke leaves no gaps. */
function alongStroke(from: ScreenPoint, to: ScreenPoint, radius: number): HitTest {
  const [alongX, alongY] = [to.x - from.x, to.y - from.y];
  const squaredLength = alongX ** 2 + alongY ** 2 || 1;
  return (x, y) => {
    const along = ((x - from.x) * alongX + (y - from.y) * alongY) / squaredLength;
    const share = Math.min(1, Math.max(0, along));
    return (x - from.x - share * alongX) ** 2 + (y - from.y - share * alongY) ** 2 <= radius ** 2;
  };
}
