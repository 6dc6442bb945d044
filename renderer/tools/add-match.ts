import Crosshair from "@lucide/svelte/icons/crosshair";
import { beginMatch, finishMatch } from "../operations/adding.ts";
import { gapBetween, PICK_REACH, type Tool } from "./tool.ts";

export const addMatch: Tool = {
  id: "add-match",
  label: "Add a match",
  key: "P",
  icon: Crosshair,
  hovers: false,
  magnifies: true,
  cursor: () => "crosshair",
  suits: ({ document }) => document.points.dimension <= 4,

  hint({ document, pointing: { pending } }) {
    if (document.points.dimension === 2) return "Click to add a point.";
    if (!pending) return "Click a feature in either photo.";
    const accept = pending.prediction ? ", or press Enter for the ring" : "";
    return `Click it in the other photo${accept}. Alt-click does not snap.`;
  },

  press(pair, pointer) {
    const { pending } = pair.pointing;
    if (!pending || pending.view === pointer.view) {
      void beginMatch(pair, pointer);
    } else if (pointer.mode === "subtract") {
      void finishMatch(pair, pointer.point, true);
    } else {
      const proposed = pending.prediction?.point;
      const ring = proposed && pair.viewport.projections[pointer.view].toScreen(proposed);
      const isOnRing = ring && gapBetween(ring, pointer.screen) <= PICK_REACH;
      void finishMatch(pair, isOnRing ? proposed : pointer.point);
    }
    return null;
  },
};
