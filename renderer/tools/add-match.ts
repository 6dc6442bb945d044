/** Adding a match by hand: one click for each point, the second predicted and snapped. */
import Crosshair from "@lucide/svelte/icons/crosshair";
import { rowNoun } from "../../core/counting.ts";
import { otherView, type Point } from "../../core/geometry/views.ts";
import { polaritySample } from "../../core/matching/appearance.ts";
import { pointsToRows } from "../../core/points.ts";
import { OUTLIER } from "../../core/project/document.ts";
import { addMatch } from "../../core/project/match-edits.ts";
import { clampToPhoto, isOnPhoto } from "../../core/project/photo-edits.ts";
import { homographyFrom, labelForNewRow, predictPartner } from "../../core/project/predict.ts";
import { runJob } from "../api/client.ts";
import type { EditedPair } from "../state/edited-pair.svelte.ts";
import { notices } from "../state/notices.svelte.ts";
import type { PendingMatch, PhotoPoint } from "../state/pointing.svelte.ts";
import { distanceBetween, PICK_RADIUS, type Tool } from "./tool.ts";

export const matchAdder: Tool = {
  id: "add-match",
  label: "Add a match",
  caption: "Add",
  group: "Matches",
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

/** Shows the model's prediction at once, and the snapped one when the host has found it. */
async function beginMatch(pair: EditedPair, { view, point }: PhotoPoint): Promise<void> {
  const { document, pointing, legend } = pair;
  if (document.points.dimension === 2) return addRow(pair, [...point]);
  const prediction = predictPartner(document, view, point, legend.shows);
  const pending = { view, point, prediction };
  pair.selection.clear();
  pointing.pending = pending;
  pair.viewport.turnTo(otherView(view));
  if (!prediction) return;
  const snapped = await snap(pair, pending, prediction.point);
  if (pointing.pending !== pending) return;
  pointing.pending = { ...pending, prediction: { ...prediction, point: snapped } };
}

/** `guess` is the second point. It is snapped to the photo unless it is `exact`. */
export async function finishMatch(pair: EditedPair, guess: Point, exact = false): Promise<void> {
  const { pending } = pair.pointing;
  if (!pending) return;
  pair.pointing.pending = null;
  const ends = [pending.point, exact ? guess : await snap(pair, pending, guess)];
  addRow(pair, (pending.view === 0 ? ends : ends.reverse()).flat(), pending.prediction?.label);
}

function addRow(pair: EditedPair, row: number[], expected?: number): void {
  const { document } = pair;
  const label = labelForNewRow(document, row, expected);
  const noun = rowNoun(document);
  pair.edit({ description: `Add a ${noun}` }, addMatch(document, row, label));
  pair.selection.pick([document.points.count]);
  if (label === OUTLIER) {
    notices.tell(`The new ${noun} fits no structure. Press a digit to give it a label.`);
  }
}

async function snap(pair: EditedPair, pending: PendingMatch, guess: Point): Promise<Point> {
  const { view, point, prediction } = pending;
  const hashes = pair.photoHashes;
  if (!hashes) return guess;
  const isPlanar = prediction && pair.document.model === "homography";
  const sample = pointsToRows(polaritySample(pair.document.points, pair.document.labels));
  const found = await runJob(
    "snap",
    {
      photos: view === 0 ? hashes : [hashes[1], hashes[0]],
      point: [...point],
      guess: [...guess],
      homography: isPlanar ? homographyFrom(view, prediction.fitted) : undefined,
      sample: view === 0 ? sample : sample.map(([x1, y1, x2, y2]) => [x2, y2, x1, y1]),
    },
    { signal: new AbortController().signal },
  );
  return clampToPhoto(pair.document, otherView(view), found.point);
}
