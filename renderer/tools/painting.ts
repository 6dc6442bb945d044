/** The brushes that paint on the photos: mask strokes, and regions to ignore. */
import Ban from "@lucide/svelte/icons/ban";
import PaintRoller from "@lucide/svelte/icons/paint-roller";
import type { MaskStroke } from "../../core/geometry/painting.ts";
import { OUTLIER } from "../../core/project/document.ts";
import { addStroke, paintIgnored } from "../../core/project/paint-edits.ts";
import type { EditedPair } from "../state/edited-pair.svelte.ts";
import { layout } from "../state/layout.svelte.ts";
import { preferences } from "../state/preferences.svelte.ts";
import { contains } from "../state/projection.ts";
import type { Gesture, Pointer, Tool } from "./tool.ts";

export const maskBrush: Tool = {
  id: "mask-brush",
  label: "Smart brush",
  group: "Masks",
  key: "Shift+B",
  icon: PaintRoller,
  hovers: false,
  isBrush: true,
  hint: () =>
    "Paint a stroke where a mask is wrong. A digit picks the structure; Alt paints no structure.",
  cursor: () => "crosshair",
  suits: ({ masks }) => masks.arePossible,

  press(pair, start) {
    const label = start.mode === "subtract" ? OUTLIER : paintLabel(pair);
    const name = label === OUTLIER ? "no structure" : pair.legend.of(label).name;
    if (label !== OUTLIER) pair.legend.hidden.delete(label);
    return strokeGesture(pair, start, label, (stroke) => {
      // A fit that ended during the stroke may have taken its structure away.
      if (pair.legend.of(label).label !== label) return;
      pair.edit({ description: `Paint ${name}` }, addStroke(pair.document, stroke));
    });
  },
};

/** The current structure, or none if the outliers are current, or else the first structure. */
export function paintLabel({ selection, structure, legend }: EditedPair): number {
  return selection.label === OUTLIER ? OUTLIER : (structure ?? legend.assignable[0]).label;
}

export const ignoreBrush: Tool = {
  id: "ignore-brush",
  label: "Paint regions to ignore",
  caption: "Ignore",
  group: "Masks",
  key: "Shift+I",
  icon: Ban,
  hovers: false,
  isBrush: true,
  hint: () => "Paint over what must not be matched, such as a time stamp. Alt erases.",
  cursor: () => "crosshair",
  suits: ({ photoHashes }) => photoHashes !== null,

  press(pair, start) {
    const erases = layout.erasesIgnored || start.mode === "subtract";
    const description = erases ? "Erase from the ignored region" : "Ignore a region";
    return strokeGesture(pair, start, erases ? 0 : 1, (stroke) =>
      pair.edit({ description }, paintIgnored(pair.document, stroke)),
    );
  },
};

/** Shows a stroke as it grows, and hands it over at its end unless it missed the photo. */
function strokeGesture(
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
