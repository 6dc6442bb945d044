/** Finds the photos that a data file or a project means. Whatever a path says, only images come back. */
import { readdir } from "node:fs/promises";
import { dirname, join } from "node:path";
import type { PhotoReference } from "../../../core/project/document.ts";
import { stemOf } from "../../../core/formats/file-name.ts";
import type { PairReading } from "../../../core/formats/format.ts";
import { InputError } from "../../../core/input-error.ts";
import { kindByName } from "../files/file-kind.ts";
import { safeFileName } from "../files/names.ts";
import { type Source, sourceAt } from "../files/disk.ts";
import { photosNamedAfter } from "../files/pair-by-name.ts";
import { type Both, forBoth, MATCH_DIMENSION, type Photo, type PhotoProblem } from "../pair.ts";
import { describePhoto, photoOfImage } from "./photo-file.ts";
import { filesMeantBy, lastPartOf } from "./photo-paths.ts";

export interface Finding {
  readonly photo: Photo | null;
  readonly problem?: PhotoProblem;
  readonly warning?: string;
}

/** `chosen` are photos that the user gave along with the file: they come before any others. */
export async function findPhotos(
  file: Source,
  { document, photoSources }: PairReading,
  chosen: readonly Source[],
): Promise<Both<Finding>> {
  const folder = file.path === null ? null : dirname(file.path);
  const given = await Promise.all(chosen.map((source) => describePhoto({ source })));
  const expectedNames = forBoth((view) => {
    const source = photoSources[view];
    const named = document.photos[view] ?? document.sourceImages[view];
    return named?.name ?? (source?.kind === "path" ? source.path : "");
  });
  const givenFor = assignToViews(given, expectedNames);
  // This lists the folder, which a project that names both photos does not need.
  const byName =
    folder !== null &&
    document.photos.includes(null) &&
    document.points.dimension >= MATCH_DIMENSION
      ? await photosNamedLike(file.name, folder)
      : null;

  const find = async (view: 0 | 1): Promise<Finding> => {
    const reference = document.photos[view];
    const source = photoSources[view];
    if (reference) return findReferenced(reference, view, folder, given);
    if (givenFor[view]) return { photo: givenFor[view] };
    if (source?.kind === "embedded") {
      return { photo: await photoOfImage(safeFileName(stemOf(source.name)), source.image) };
    }
    if (source && !source.path.endsWith(".*")) return findNamed(source.path, folder, file.name);
    return byName ? tryPhoto(byName[view]) : { photo: null };
  };
  return [await find(0), await find(1)];
}

/** In the order given, unless the file names them the other way round. */
function assignToViews(given: Photo[], names: Both<string>): Both<Photo | undefined> {
  const agreement = (order: readonly string[]): number =>
    given.reduce(
      (sum, { source }, at) => sum + sharedEnd(source.path ?? source.name, order[at]),
      0,
    );
  const swapped = agreement(names.toReversed()) > agreement(names);
  return swapped ? [given[1], given[0]] : [given[0], given[1]];
}

/** How many of their last parts two paths share: `left/1.jpg` differs from `right/1.jpg` only by its folder. */
function sharedEnd(first: string, second: string): number {
  const [a, b] = [first, second].map((path) => path.split(/[\\/]/).reverse());
  const differing = a.findIndex((part, at) => part !== b[at]);
  return differing < 0 ? a.length : differing;
}

async function photosNamedLike(fileName: string, folder: string): Promise<Both<string> | null> {
  const names = await readdir(folder).catch(() => []);
  const photos = names.filter((name) => kindByName(name) === "photo");
  const found = photosNamedAfter(stemOf(fileName), photos);
  return found && forBoth((view) => join(folder, found[view]));
}

async function findReferenced(
  { name, path, sha256 }: PhotoReference,
  view: 0 | 1,
  folder: string | null,
  given: Photo[],
): Promise<Finding> {
  const same = given.find((photo) => photo.sha256 === sha256);
  if (same) return { photo: same };
  let changed = given.some((photo) => photo.source.name === name);
  for await (const candidate of folder === null ? [] : filesMeantBy(folder, path ?? name)) {
    const { photo } = await tryPhoto(candidate);
    if (photo?.sha256 === sha256) return { photo };
    changed ||= photo !== null;
  }
  const what = changed ? "has changed since the project was saved" : "was not found";
  const message = `The photo ${name} ${what}. The labels are intact: relink the photo to see it.`;
  return { photo: null, problem: { view, kind: changed ? "changed" : "missing", message } };
}

async function findNamed(path: string, folder: string | null, fileName: string): Promise<Finding> {
  for await (const candidate of folder === null ? [] : filesMeantBy(folder, path)) {
    const { photo } = await tryPhoto(candidate);
    if (photo) return { photo };
  }
  const warning =
    `${fileName} names the photo ${lastPartOf(path)}, which was not found or is no image. ` +
    "Put it beside the file, or attach it.";
  return { photo: null, warning };
}

async function tryPhoto(path: string): Promise<Finding> {
  try {
    return { photo: await describePhoto({ source: sourceAt(path) }) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { photo: null, warning: error.message };
  }
}
