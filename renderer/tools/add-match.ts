import Crosshair from "@lucide/svelte/icons/crosshair";
import { isOnPhoto } from "../../core/project/photo-edits.ts";
import { beginMatch, finishMatch } from "../operations/adding.ts";
import { distanceBetween, PICK_RADIUS, type Tool } from "./tool.ts";

export const addMatch: Tool = {
  id: "add-match",
  label: "Add a match",
  key: "P",
  icon: Crosshair,
  hovers: false,
  magnifies: true,
  cursor: ({ document, pointing: { cursor } }) =>
    cursor && !isOnPhoto(document, cursor.view, cursor.point) ? "not-allowed" : "crosshair",
  suits: ({ document }) => document.points.dimension <= 4,

  hint({ document, pointing: { pending } }) {
    if (document.points.dimension === 2) return "Click to add a point.";
    if (!pending) return "Click a feature in either photo.";
    const accept = pending.prediction ? ", or press Enter to accept the prediction" : "";
    return `Click it in the other photo${accept}. Alt-click does not snap.`;
  },

  press(pair, pointer) {
    if (!isOnPhoto(pair.document, pointer.view, pointer.point)) return null;
    const { pending } = pair.pointing;
    if (!pending || pending.view === pointer.view) {
      void beginMatch(pair, pointer);
    } else if (pointer.mode === "subtract") {
      void finishMatch(pair, pointer.point, true);
    } else {
      const proposed = pending.prediction?.point;
      const onScreen = proposed && pair.viewport.projections[pointer.view].toScreen(proposed);
      const isAccepted = onScreen && distanceBetween(onScreen, pointer.screen) <= PICK_RADIUS;
      void finishMatch(pair, isAccepted ? proposed : pointer.point);
    }
    return null;
  },
};
