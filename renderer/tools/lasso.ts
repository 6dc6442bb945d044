import Lasso from "@lucide/svelte/icons/lasso";
import { marqueeGesture, MODIFIERS_HINT } from "./picking.ts";
import type { Tool } from "./tool.ts";

export const lasso: Tool = {
  id: "lasso",
  label: "Lasso",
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
