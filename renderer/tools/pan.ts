import Hand from "@lucide/svelte/icons/hand";
import type { Tool } from "./tool.ts";

export const pan: Tool = {
  id: "pan",
  label: "Pan (or hold Space)",
  caption: "Pan",
  group: "View",
  key: "H",
  icon: Hand,
  hovers: false,
  hint: () => "Drag to pan. The wheel or a pinch zooms.",
  cursor: ({ pointing }) => (pointing.isDragging ? "grabbing" : "grab"),

  press({ viewport }, start) {
    let last = start.screen;
    return {
      move({ screen }): void {
        viewport.pan(viewport.linkedTo(start.view), { x: screen.x - last.x, y: screen.y - last.y });
        last = screen;
      },
    };
  },
};
