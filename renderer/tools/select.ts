import MousePointer from "@lucide/svelte/icons/mouse-pointer-2";
import { movePoint } from "../../core/project/match-edits.ts";
import { clampToPhoto } from "../../core/project/photo-edits.ts";
import { pointOf } from "../../core/geometry/views.ts";
import type { EditedPair } from "../state/edited-pair.svelte.ts";
import { marqueeGesture, MODIFIERS_HINT } from "./picking.ts";
import { clickOrDrag, rowUnder, type Gesture, type Pointer, type Tool } from "./tool.ts";

export const select: Tool = {
  id: "select",
  label: "Select by click or box",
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
