import Paintbrush from "@lucide/svelte/icons/paintbrush";
import type { ScreenPoint } from "../stage/projection.ts";
import { preferences } from "../state/preferences.svelte.ts";
import { MODIFIERS_HINT, rowsHit, type HitTest } from "./picking.ts";
import type { Pointer, Tool } from "./tool.ts";

/** In CSS pixels. */
export const MIN_RADIUS = 4;
export const MAX_RADIUS = 200;
const SIZE_STEP = 1.25;

export const brush: Tool = {
  id: "brush",
  label: "Brush",
  key: "B",
  icon: Paintbrush,
  hovers: false,
  isBrush: true,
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

export function resizeBrush(steps: number): void {
  const radius = preferences.brushRadius * SIZE_STEP ** steps;
  preferences.brushRadius = Math.min(MAX_RADIUS, Math.max(MIN_RADIUS, radius));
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
