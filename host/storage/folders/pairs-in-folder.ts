/** Which files of one folder make a pair together. It goes by names alone, and reads nothing. */
import { basename, join } from "node:path";
import { extensionOf, stemOf } from "../../../core/formats/file-name.ts";
import { FORMATS } from "../../../core/formats/formats.ts";
import type { Child } from "../files/list-folder.ts";
import { nameOfPair, pairByName, photosNamedAfter } from "./pair-by-name.ts";

export interface Grouping {
  /** The files of each pair, by its name: a project, or a data file, or two photos. */
  readonly pairs: Map<string, string[]>;
  /** The names of photos that belong to no pair. */
  readonly unpaired: string[];
}

/** Text files that hold no matches. */
const NOT_MATCHES = [
  /^(readme|licen[cs]e|notes?)\.txt$/i,
  // The list that a batch reads, and the table that it writes.
  /^(pairs|summary(-\d+-of-\d+)?)\.(csv|txt)$/i,
  // COLMAP's keypoints.
  /\.(jpe?g|png|tiff?|p[gp]m)\.txt$/i,
];

/** `inProjects` holds the paths of the photos that projects already stand for. */
export function groupFiles(
  folder: string,
  children: readonly Child[],
  inProjects: ReadonlySet<string>,
): Grouping {
  const namesOf = (kind: Child["kind"]): string[] =>
    children.filter((child) => child.kind === kind).map(({ name }) => name);
  const photos = namesOf("photo");
  const free = new Set(photos.filter((name) => !inProjects.has(join(folder, name))));
  const pairs = new Map<string, string[]>();
  const add = (name: string, files: readonly string[]): void => {
    // The first wins: a project over the file that it was made from, and both over their exports.
    if (!pairs.has(name))
      pairs.set(
        name,
        files.map((file) => join(folder, file)),
      );
    for (const file of files) free.delete(file);
  };

  const data = namesOf("data").filter((name) => !NOT_MATCHES.some((pattern) => pattern.test(name)));
  for (const file of [...namesOf("project"), ...data.sort((a, b) => richness(b) - richness(a))]) {
    add(stemOf(file), [file]);
    for (const photo of photosNamedAfter(stemOf(file), photos) ?? []) free.delete(photo);
  }
  if (photos.length === 2 && free.size === 2) {
    const [only] = pairByName(photos);
    add(
      pairs.size === 0 ? basename(folder) : nameOfPair(photos[0], photos[1]),
      only?.files ?? photos,
    );
  }
  for (const { name, files } of pairByName([...free])) {
    const wanted = name || basename(folder);
    add(pairs.has(wanted) ? `${stemOf(files[0])}-${stemOf(files[1])}` : wanted, files);
  }
  // A figure that was exported beside its pair is no stray photo.
  return { pairs, unpaired: [...free].filter((name) => !pairs.has(stemOf(name))) };
}

/** A file that holds its photos says more than a table of the same name. */
function richness(name: string): number {
  const format = FORMATS.find(({ extensions }) => extensions.includes(extensionOf(name)));
  return format?.photos === "embedded" ? 1 : 0;
}
