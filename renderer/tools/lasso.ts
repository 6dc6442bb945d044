import Lasso from "@lucide/svelte/icons/lasso";
import { fenceGesture, MODIFIERS_HINT } from "./picking.ts";
import type { Tool } from "./tool.ts";

export const lasso: Tool = {
  id: "lasso",
  label: "Lasso",
  key: "L",
  icon: Lasso,
  hovers: true,
  hint: () => `Draw round what you want. ${MODIFIERS_HINT}`,
  cursor: () => "crosshair",
  press: (pair, start) =>
    fenceGesture(pair, start, ({ screen }) => [...(pair.pointing.fence ?? [start.screen]), screen]),
};
