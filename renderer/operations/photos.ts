/** Attaching photos to bare matches, and relinking those that were lost. */
import { counted, rowNoun } from "../../core/counting.ts";
import type { PairDocument, PhotoReference } from "../../core/project/document.ts";
import { rowsOffPhoto, setPhoto } from "../../core/project/photo-edits.ts";
import type { View } from "../../core/geometry/views.ts";
import { mapOntoPhotos } from "../../core/formats/align.ts";
import {
  describeNormalised,
  guessOrigin,
  guessRange,
} from "../../core/formats/coordinate-range.ts";
import { baseName } from "../../core/formats/file-name.ts";
import type { PhotoOrder } from "../../core/matching/appearance.ts";
import { InputError } from "../../core/input-error.ts";
import type { ChosenFile } from "../../host/server/contract.ts";
import { call, runJob, TO_THE_END } from "../api/client.ts";
import type { EditedPair } from "../state/edited-pair.svelte.ts";
import { notices } from "../state/notices.svelte.ts";
import { chooseToOpen } from "./choosing.ts";

const VIEWS = [0, 1] as const;
const ORDINALS = ["first", "second"];

/** A photo or none for each view. */
type Placed = readonly (PhotoReference | null)[];

export function viewsWithoutPhoto(pair: EditedPair): View[] {
  return pair.viewport.views.filter((view) => !pair.photoIn(view));
}

export async function choosePhoto(pair: EditedPair, view: View): Promise<void> {
  const [file] = await chooseToOpen("photo");
  if (file) await attachPhotos(pair, [file], view);
}

/**
 * Attaches photos as one step. Each goes to the view that knows it by its hash. Failing that it goes
 * to `wanted` or a view without a photo, and the two change places if the matches say so.
 */
export async function attachPhotos(
  pair: EditedPair,
  files: readonly ChosenFile[],
  wanted?: View,
): Promise<void> {
  const added = await Promise.all(files.map(({ id }) => call("addPhoto", { file: id })));
  const placed = placePhotos(pair, added, wanted);
  const isSwapped = await areSwapped(pair, placed);
  const ordered = isSwapped ? placed.toReversed() : placed;

  const views = VIEWS.filter((view) => ordered[view] && ordered[view] !== pair.photoIn(view));
  const description = `Attach ${added.map(({ name }) => name).join(" and ")}`;
  pair.edit({ description }, withPhotos(pair, ordered));
  pair.photoProblems = pair.photoProblems.filter(({ view }) => !views.includes(view));
  for (const notice of notices.shown) {
    const names = views.map((view) => baseName(pair.document.sourceImages[view]?.name ?? ""));
    if (names.some((name) => notice.text.includes(`names the photo ${name},`)))
      notices.dismiss(notice);
  }
  pair.viewport.fit();
  if (isSwapped || (wanted !== undefined && !views.includes(wanted))) {
    const places = VIEWS.flatMap((view) =>
      ordered[view] ? `${ordered[view].name} is the ${ORDINALS[view]} photo` : [],
    );
    notices.tell(`${places.join(", and ")} of these matches.`);
  }
  warnOfCoordinates(pair, views);
}

function withPhotos(pair: EditedPair, placed: Placed): PairDocument {
  return VIEWS.reduce((document, view) => {
    const photo = placed[view];
    return photo && photo !== pair.photoIn(view) ? setPhoto(document, view, photo) : document;
  }, pair.document);
}

/** The photos that the views would show, by hashes and names alone. */
function placePhotos(pair: EditedPair, added: PhotoReference[], wanted?: View): Placed {
  const placed = VIEWS.map((view) => pair.photoIn(view));
  const free = new Set(viewsWithoutPhoto(pair));
  const waiting = new Set(added);
  const place = (choose: (photo: PhotoReference) => View | undefined): void => {
    for (const photo of waiting) {
      const view = choose(photo);
      if (view === undefined) continue;
      // Choosing the other view's photo asks for the two to change places.
      if (placed[view] && placed[1 - view]?.sha256 === photo.sha256)
        placed[1 - view] = placed[view];
      placed[view] = photo;
      free.delete(view);
      waiting.delete(photo);
    }
  };
  const knownBy = (key: "sha256" | "name") => (photo: PhotoReference) =>
    [...free].find((view) => pair.document.photos[view]?.[key] === photo[key]);
  const named = ({ name }: PhotoReference): View | undefined =>
    [...free].find((view) => baseName(pair.document.sourceImages[view]?.name ?? "") === name);
  place(knownBy("sha256"));
  place((photo) => wanted ?? knownBy("name")(photo) ?? named(photo));
  place(() => [...free].at(0));
  return placed;
}

/** Whether the two photos must change places. It throws if they suit the matches in neither order. */
async function areSwapped(pair: EditedPair, [first, second]: Placed): Promise<boolean> {
  const { photos: before, points, labels } = pair.document;
  if (!first || !second || points.dimension !== 4) return false;
  if (first.sha256 === second.sha256) {
    throw new InputError(
      `${second.name} would be both photos. Choose the other photo of the pair.`,
    );
  }
  if (first.sha256 === before[0]?.sha256 && second.sha256 === before[1]?.sha256) return false;
  // Where the points lie may depend on the photos' EXIF rotation, and so on their order.
  const orderOf = (placed: readonly [PhotoReference, PhotoReference]): Promise<PhotoOrder> => {
    const photos: [string, string] = [placed[0].sha256, placed[1].sha256];
    const { points } = withPhotos(pair, placed);
    return runJob("photoOrder", { photos, points, labels }, { signal: TO_THE_END });
  };
  const order = await orderOf([first, second]);
  if (order !== "neither") return order === "swapped";
  const areTurnedAlike = first.orientation === second.orientation;
  if (!areTurnedAlike && (await orderOf([second, first])) === "as-given") return true;
  // Two wrong photos are replaced one at a time.
  const [left, right] = VIEWS.map((view) => pair.photoIn(view));
  if (left && right && (await orderOf([left, right])) === "neither") return false;
  throw new InputError(
    `The matches do not lie on the same things in ${first.name} and ${second.name}, in either order. ` +
      "Choose the photos that they were found in. If those were resized, open the matches " +
      "together with the photos, with read options.",
  );
}

function warnOfCoordinates(pair: EditedPair, views: readonly View[]): void {
  const { points, photos } = pair.document;
  const range = points.dimension === 4 ? guessRange(points, guessOrigin(points)) : null;
  if (range) {
    if (photos.includes(null)) return;
    const label = "Map onto the photos";
    const accept = (): void =>
      pair.edit({ description: label }, mapOntoPhotos(pair.document, range));
    return notices.warn(`The ${describeNormalised(range)}.`, { label, accept });
  }
  const view = views.find((one) => rowsOffPhoto(pair.document, one).length > 0);
  if (view === undefined) return;
  const off = counted(rowsOffPhoto(pair.document, view).length, rowNoun(pair.document));
  notices.warn(
    `${photos[view]?.name} is too small for ${off}. It may be the wrong ` +
      "photo, or a resized one. The coordinates have not been changed.",
  );
}
