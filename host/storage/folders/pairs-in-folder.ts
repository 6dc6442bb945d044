/** Which files of one folder make a pair together. It goes by names alone, and reads nothing. */
import { basename, join } from "node:path";
import { extensionOf, stemOf } from "../../../core/formats/file-name.ts";
import { FORMATS } from "../../../core/formats/formats.ts";
import { type Child, kindByName } from "../files/file-kind.ts";
import { featuresOf, isCompanion, modelAmong } from "../files/file-sets.ts";
import { nameOfPair, pairByName, photoFinder } from "../files/pair-by-name.ts";

interface FileGroup {
  /** A project, or a data file, or two photos. */
  readonly files: readonly string[];
  readonly dataFile?: string;
  readonly photos: readonly string[];
}

interface Grouping {
  /** By the pair's name. */
  readonly pairs: Map<string, FileGroup>;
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

/**
 * `inProjects` holds the paths of the photos that other pairs already stand for. The photos of a
 * folder that `isOneView`, such as `left/`, make no pairs with each other. `hasMasks` says that
 * it holds more images than the `children`, so that a pair in it keeps its own name.
 */
export function groupFiles(
  folder: string,
  children: readonly Child[],
  inProjects: ReadonlySet<string>,
  { isOneView = false, hasMasks = false } = {},
): Grouping {
  const namesOf = (kind: Child["kind"]): string[] =>
    children.filter((child) => child.kind === kind).map(({ name }) => name);
  const photos = namesOf("photo");
  const free = new Set(photos.filter((name) => !inProjects.has(join(folder, name))));
  const pairs = new Map<string, FileGroup>();
  const pathOf = (name: string): string => join(folder, name);
  const add = (name: string, names: readonly string[]): void => {
    const files = names.map(pathOf);
    if (!pairs.has(name)) pairs.set(name, { files, photos: files });
    for (const photo of names) free.delete(photo);
  };

  const allData = namesOf("data");
  const model = modelAmong(allData);
  const data = allData.filter(
    (name) => !NOT_MATCHES.some((pattern) => pattern.test(name)) && !isCompanion(name, allData),
  );
  const photosOf = photoFinder(photos);
  // The first wins: a project over the file that it was made from, and both over their exports.
  for (const file of [...namesOf("project"), ...data.sort((a, b) => richness(b) - richness(a))]) {
    const name = file === model ? basename(folder) : stemOf(file);
    const own = photosOf(name) ?? [];
    for (const photo of own) free.delete(photo);
    const group = pairs.get(name) ?? {
      files: [file, ...featuresOf(file, allData)].map(pathOf),
      photos: own.map(pathOf),
    };
    const dataFile = kindByName(file) === "data" ? pathOf(file) : undefined;
    pairs.set(name, { ...group, dataFile: group.dataFile ?? dataFile });
  }
  if (!isOneView && photos.length === 2 && free.size === 2) {
    const [only] = pairByName(photos);
    add(
      pairs.size === 0 && !(hasMasks && only?.name)
        ? basename(folder)
        : nameOfPair(photos[0], photos[1]),
      only?.files ?? photos,
    );
  }
  for (const { name, files } of isOneView ? [] : pairByName([...free])) {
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
