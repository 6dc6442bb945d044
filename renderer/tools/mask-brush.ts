import PaintRoller from "@lucide/svelte/icons/paint-roller";
import { OUTLIER } from "../../core/project/document.ts";
import { addStroke } from "../../core/project/paint-edits.ts";
import type { EditedPair } from "../state/edited-pair.svelte.ts";
import { strokeGesture } from "./painting.ts";
import type { Tool } from "./tool.ts";

export const maskBrush: Tool = {
  id: "mask-brush",
  label: "Correct the masks",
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
  return selection.label === OUTLIER ? OUTLIER : (structure ?? legend.entries[0]).label;
}
