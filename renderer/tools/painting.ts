/** The gesture of every brush that paints on the photos, and the brush for regions to ignore. */
import Ban from "@lucide/svelte/icons/ban";
import type { MaskStroke } from "../../core/geometry/painting.ts";
import { paintIgnored } from "../../core/project/paint-edits.ts";
import type { EditedPair } from "../state/edited-pair.svelte.ts";
import { layout } from "../state/layout.svelte.ts";
import { preferences } from "../state/preferences.svelte.ts";
import { contains } from "../state/projection.ts";
import type { Gesture, Pointer, Tool } from "./tool.ts";

export const ignoreBrush: Tool = {
  id: "ignore-brush",
  label: "Paint regions to ignore",
  caption: "Ignore",
  group: "Masks",
  key: "Shift+I",
  icon: Ban,
  hovers: false,
  size: "brushRadius",
  hint: () => "Paint over what must not be matched, such as a time stamp. Alt erases.",
  cursor: () => "crosshair",
  suits: ({ photoHashes }) => photoHashes !== null,

  press(pair, start) {
    const erases = layout.erasesIgnored || start.mode === "subtract";
    const description = erases ? "Erase from the ignored region" : "Ignore a region";
    return strokeGesture(
      pair,
      start,
      { label: erases ? 0 : 1, radius: preferences.brushRadius },
      (stroke) => pair.edit({ description }, paintIgnored(pair.document, stroke)),
    );
  },
};

/** Shows a stroke as it grows, and hands it over at its end unless it missed the photo. `paint.radius` is in CSS pixels. */
export function strokeGesture(
  { pointing, viewport }: EditedPair,
  { view, point }: Pointer,
  paint: Pick<MaskStroke, "label" | "tool" | "radius">,
  keep: (stroke: MaskStroke) => void,
): Gesture {
  const radius = paint.radius / viewport.projections[view].scale;
  const { left, top, width, height } = viewport.frames[view];
  const reach = {
    left: left - radius,
    top: top - radius,
    width: width + 2 * radius,
    height: height + 2 * radius,
  };
  let stroke: MaskStroke = { view, ...paint, radius, path: [] };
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
