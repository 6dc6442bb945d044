import { join } from "node:path";
import type { PairDocument } from "../../../core/project/document.ts";
import { extensionOf, stemOf } from "../../../core/formats/file-name.ts";
import { writeAtomically } from "../files/atomic-write.ts";
import { digestOfFile } from "../files/digest.ts";
import { safeFileName } from "../files/names.ts";
import { forBoth, type Pair, type Photo } from "../pairs/pair.ts";
import { wayTo } from "./photo-paths.ts";

/** Hex digits of a digest that tell a photo from another of the same name. */
const DISTINGUISHING_DIGITS = 8;

/**
 * The document as a file in `folder` must hold it: with the way from there to each photo. A photo
 * that has no file of its own is written there first, and never over another file.
 */
export async function placePhotos(pair: Pair, folder: string): Promise<PairDocument> {
  const { document, photos, lostPaths } = pair;
  const paths: (string | null)[] = [];
  for (const [view, photo] of photos.entries()) {
    const path = photo ? await fileFor(photo, folder) : lostPaths[view];
    paths.push(path && (await wayTo(folder, path)));
  }
  return withPhotoPaths(document, paths);
}

export function withPhotoPaths(document: PairDocument, paths: (string | null)[]): PairDocument {
  const { photos } = document;
  return {
    ...document,
    photos: forBoth((view) => photos[view] && { ...photos[view], path: paths[view] }),
  };
}

/** The names under which a photo may be stored, the plainest first. */
export function namesFor({ source, sha256 }: Photo): [string, string] {
  const name = safeFileName(source.name);
  return [name, `${stemOf(name)}-${sha256.slice(0, DISTINGUISHING_DIGITS)}${extensionOf(name)}`];
}

async function fileFor(photo: Photo, folder: string): Promise<string> {
  if (photo.source.path !== null) return photo.source.path;
  const names = namesFor(photo);
  for (let tries = 0; ; tries++) {
    const name = names.at(tries) ?? `${stemOf(names[1])}-${tries}${extensionOf(names[1])}`;
    const path = join(folder, name);
    const occupant = await digestOfFile(path);
    if (occupant === null) await writeAtomically(path, photo.source.bytes);
    if (occupant === null || occupant === photo.sha256) return path;
  }
}
