/** Attaching photos to bare matches, and relinking those that were lost. */
import { counted, rowNoun } from "../../core/counting.ts";
import { rowsOffPhoto, setPhoto } from "../../core/project/photo-edits.ts";
import type { View } from "../../core/geometry/views.ts";
import { mapOntoPhotos } from "../../core/formats/align.ts";
import {
  describeNormalised,
  guessOrigin,
  guessRange,
} from "../../core/formats/coordinate-range.ts";
import type { ChosenFile } from "../../host/server/api/contract.ts";
import { call } from "../api/client.ts";
import type { EditedPair } from "../state/edited-pair.svelte.ts";
import { notices } from "../state/notices.svelte.ts";
import { chooseToOpen } from "./choosing.ts";

export function viewsWithoutPhoto(pair: EditedPair): View[] {
  return pair.viewport.views.filter((view) => !pair.photoIn(view));
}

/** For a photo that was there when the pair was opened, and cannot be had any more. */
export function losePhoto(pair: EditedPair, view: View): void {
  const name = pair.document.photos[view]?.name;
  const message = `The photo ${name} cannot be read. The labels are intact: relink it to see it.`;
  pair.photoProblems = [...pair.photoProblems, { view, kind: "missing", message }];
}

export async function choosePhoto(pair: EditedPair, view: View): Promise<void> {
  const [file] = await chooseToOpen("photo");
  if (file) await attachPhoto(pair, file, view);
}

/** Without `wanted`, the photo goes where it was before, or else to the first view without one. */
export async function attachPhoto(
  pair: EditedPair,
  file: ChosenFile,
  wanted?: View,
): Promise<void> {
  const photo = await call("addPhoto", { file: file.id });
  const free = viewsWithoutPhoto(pair);
  const knownBy = (key: "sha256" | "name"): View | undefined =>
    free.find((view) => pair.document.photos[view]?.[key] === photo[key]);
  const view = wanted ?? knownBy("sha256") ?? knownBy("name") ?? free[0];

  pair.edit({ description: `Attach ${photo.name}` }, setPhoto(pair.document, view, photo));
  pair.photoProblems = pair.photoProblems.filter((problem) => problem.view !== view);
  pair.viewport.fit();

  const { points, photos } = pair.document;
  const range = points.dimension === 4 ? guessRange(points, guessOrigin(points)) : null;
  if (range) {
    if (photos.includes(null)) return;
    const label = "Map onto the photos";
    const accept = (): void =>
      pair.edit({ description: label }, mapOntoPhotos(pair.document, range));
    return notices.warn(`The ${describeNormalised(range)}.`, { label, accept });
  }
  const off = rowsOffPhoto(pair.document, view).length;
  if (off === 0) return;
  notices.warn(
    `${photo.name} is too small for ${counted(off, rowNoun(pair.document))}. It may be the wrong ` +
      "photo, or a resized one. The coordinates have not been changed.",
  );
}
