/** What the brushes that paint on the photos share. */
import type { MaskStroke } from "../../core/geometry/painting.ts";
import { contains } from "../stage/projection.ts";
import type { EditedPair } from "../state/edited-pair.svelte.ts";
import { preferences } from "../state/preferences.svelte.ts";
import type { Gesture, Pointer } from "./tool.ts";

/** Shows a stroke as it grows, and hands it over at its end unless it missed the photo. */
export function strokeGesture(
  { pointing, viewport }: EditedPair,
  { view, point }: Pointer,
  label: number,
  keep: (stroke: MaskStroke) => void,
): Gesture {
  const radius = preferences.brushRadius / viewport.projections[view].scale;
  const { left, top, width, height } = viewport.frames[view];
  const reach = {
    left: left - radius,
    top: top - radius,
    width: width + 2 * radius,
    height: height + 2 * radius,
  };
  let stroke: MaskStroke = { view, label, radius, path: [] };
  let touches = false;
  const move = ({ point: [x, y] }: Pick<Pointer, "point">): void => {
    touches ||= contains(reach, { x, y });
    pointing.stroke = stroke = { ...stroke, path: [...stroke.path, x, y] };
  };
  move({ point });
  return {
    move,
    finish(): void {
      pointing.stroke = null;
      if (touches) keep(stroke);
    },
    cancel: () => (pointing.stroke = null),
  };
}
