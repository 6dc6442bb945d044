import {
  blankDocument,
  type PairDocument,
  type PhotoReference,
  requestModel,
} from "../../core/project/document.ts";
import { FRESH_HISTORY, type Project } from "../../core/project/history.ts";
import { type ModelRequest, modelsFor } from "../../core/geometry/model-name.ts";
import type { Size } from "../../core/image.ts";
import { InputError } from "../../core/input-error.ts";
import { pointSet } from "../../core/points.ts";
import type { Source } from "./files/disk.ts";
import { nameOfPair } from "./files/pair-by-name.ts";

export type Both<Item> = readonly [Item, Item];

/** A file whose header showed it to be an image. */
export interface Photo extends Size {
  readonly source: Source;
  readonly sha256: string;
  readonly orientation: number;
  /** In pixels, if EXIF tells it. */
  readonly focal?: number;
  readonly pixelAspect?: number;
  /** Its file was made from bare pixels, such as those in a `.mat`, and so has no tags. */
  readonly isUnpacked?: boolean;
}

/** A project, with the files behind its references to photos. */
export interface Pair extends Project {
  readonly photos: Both<Photo | null>;
  /** For a photo that was not found, the absolute path at which it was expected. */
  readonly lostPaths: Both<string | null>;
}

export interface PhotoProblem {
  readonly view: 0 | 1;
  readonly kind: "missing" | "changed";
  readonly message: string;
}

export interface LoadedPair extends Pair {
  readonly title: string;
  readonly photoProblems: readonly PhotoProblem[];
  readonly warnings: readonly string[];
  /** The digest of the project file that it was read from; null if it came from anything else. */
  readonly projectDigest: string | null;
}

export const MATCH_DIMENSION = 4;

export function forBoth<Item>(make: (view: 0 | 1) => Item): [Item, Item] {
  return [make(0), make(1)];
}

export function referenceTo(photo: Photo): PhotoReference {
  const { source, sha256, width, height, focal, pixelAspect, orientation } = photo;
  return {
    name: source.name,
    path: null,
    sha256,
    width,
    height,
    ...(focal && { focal }),
    ...(pixelAspect && { pixelAspect }),
    ...(orientation !== 1 && { orientation }),
  };
}

/** A pair that comes from no data file, and so has nothing wrong with it. */
export function pairOf(
  title: string,
  document: PairDocument,
  photos: Pair["photos"] = [null, null],
): LoadedPair {
  const lostPaths = [null, null] as const;
  return {
    title,
    document,
    history: FRESH_HISTORY,
    photos,
    lostPaths,
    photoProblems: [],
    warnings: [],
    projectDigest: null,
  };
}

/** Two photos with no matches yet. */
export function pairOfPhotos(photos: Both<Photo>, model: ModelRequest = "homography"): LoadedPair {
  const suitable = modelsFor(MATCH_DIMENSION);
  if (model !== "auto" && !suitable.includes(model)) {
    throw new InputError(
      `The ${model} model does not fit two photos. Try ${suitable.join(" or ")}.`,
    );
  }
  const [first, second] = forBoth((view) => photos[view].source.name);
  if (photos[0].sha256 === photos[1].sha256) {
    throw new InputError(
      `${first} and ${second} are the same photo. ` +
        "Choose a second photo from another viewpoint, or one in which objects have moved.",
    );
  }
  const blank = blankDocument(pointSet(new Float64Array(), MATCH_DIMENSION), suitable[0]);
  const document = requestModel(blank, model);
  return pairOf(
    nameOfPair(first, second),
    { ...document, photos: forBoth((view) => referenceTo(photos[view])) },
    photos,
  );
}
