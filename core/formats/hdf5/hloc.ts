/**
 * hloc keeps each image's keypoints in one file, and the indices that match them in another. So do
 * the tools of the Image Matching Challenge, with a dataset where hloc has a group.
 */
import { counted } from "../../counting.ts";
import {
  type ArrayContext,
  type FoundPoints,
  readAligned,
  viewLength,
} from "../arrays/coordinates.ts";
import { readIndexed } from "../arrays/indices.ts";
import { readAnnotations } from "../arrays/read-annotations.ts";
import { findArray, type StoredArray, vectorLength } from "../arrays/stored-array.ts";
import { choosePair, pairTitle } from "../choose-pair.ts";
import type { Choice, Contents, ReadContext } from "../format.ts";
import { checkRowCount, FormatError, listed, printable } from "../format-error.ts";
import { namingImages, statedSize } from "../stored-pixels.ts";
import type { ArrayGroup } from "./groups.ts";

export interface GroupedFile {
  readonly name: string;
  readonly groups: readonly ArrayGroup[];
}

/** An image's features or a pair's matches, under the path that names the image or the pair. */
interface Entry {
  readonly file: string;
  readonly path: string;
  arrays(): readonly StoredArray[];
}

interface Pair extends Entry {
  /** Of its images, with a hyphen for each slash. */
  readonly names: readonly string[];
}

const IMAGE_ENDING = String.raw`\.(?:jpe?g|png|tiff?|bmp|webp|p[gp]m)`;
const IMAGE_NAME = new RegExp(`${IMAGE_ENDING}$`, "i");
const PAIR_OF_IMAGES = new RegExp(`^(.+${IMAGE_ENDING})[/_-](.+${IMAGE_ENDING})$`, "i");

const ADVICE = "Open both files together, or name the features with --features.";

/** Whether one file by itself is hloc's, rather than arrays that can be read group by group. */
export function isHloc(groups: readonly ArrayGroup[]): boolean {
  const { features, matches } = entriesOf([{ name: "", groups }]);
  const hasOtherIndices = groups.some(({ names }) => names.some((name) => /match|idx/i.test(name)));
  const areImages = features.length > 1 || features.some(({ path }) => IMAGE_NAME.test(path));
  return matches.length > 0 || (areImages && !hasOtherIndices);
}

export async function readHloc(
  files: readonly GroupedFile[],
  context: ReadContext,
): Promise<Contents | Choice> {
  const { features, matches } = entriesOf(files);
  if (matches.length === 0) throw withoutMatches(files, features);
  const images = new Map<string, Entry[]>();
  for (const entry of features) {
    const name = entry.path.replaceAll("/", "-");
    images.set(name, [...(images.get(name) ?? []), entry]);
  }
  const all = matches.map((entry) => ({ ...entry, names: namesOf(entry.path, images) }));
  const hasKeypoints = (pair: Pair): boolean =>
    pair.names.length === 2 &&
    (pair.names.every((name) => images.has(name)) || isDense(pair.arrays()));
  const usable = all.filter(hasKeypoints);
  if (usable.length === 0) throw withoutFeatures(all[0], features);
  if (usable.length < all.length) {
    context.warn(
      `${all.length - usable.length} of its ${all.length} pairs have images that the features lack.`,
    );
  }

  const numbers = new Map(
    [...new Set(all.flatMap(({ names }) => names))].sort().map((name, at) => [name, at + 1]),
  );
  const imageName = (name: string): string => images.get(name)?.[0].path ?? name;
  const keyed = usable.map((pair) => ({
    ...pair,
    key: pair.names.map((name) => numbers.get(name)).join("-"),
  }));
  const named = keyed.filter(({ key }) => key === context.pair);
  const pairs = (named.length > 0 ? named : keyed)
    .map((pair) => ({
      ...pair,
      title: pairTitle(pair.names.map(imageName)),
      matchCount: countOf(pair),
    }))
    .filter(({ matchCount }) => matchCount > 0);
  if (pairs.length === 0) {
    throw new FormatError(
      `${named.length > 0 ? "that pair has no" : "none of its pairs has any"} matches.`,
    );
  }
  const pair = choosePair(pairs, context);
  if (!pair) {
    return {
      kind: "choice",
      pairs: pairs.map(({ key, title, matchCount }) => ({ key, title, matchCount })),
    };
  }

  const views = pair.names.map((name) => onlyOf(images.get(name) ?? []));
  const { points, lists } = readMatches(pair, views, { ...context, firstIndex: 0 });
  return {
    points,
    ...(await readAnnotations(lists, points.count, context)),
    ...namingImages(
      pair.names.map((name, view) => {
        const size = findArray(views[view], "image_size");
        const [width, height] = size && vectorLength(size) === 2 ? size.values() : [];
        return { name: imageName(name), size: statedSize(width, height) };
      }),
    ),
  };
}

function entriesOf(files: readonly GroupedFile[]): Record<"features" | "matches", Entry[]> {
  const [features, matches]: Entry[][] = [[], []];
  for (const { name: file, groups } of files) {
    for (const { path, names, arrays } of groups) {
      const isOfPair = names.includes("keypoints0")
        ? PAIR_OF_IMAGES.test(path) &&
          !names.some((name) => /^(matches1?|keypoint_scores0)$/.test(name))
        : names.includes("matches0") && !names.includes("keypoints");
      if (path && isOfPair) matches.push({ file, path, arrays });
      if (path && names.includes("keypoints")) features.push({ file, path, arrays });
      for (const name of names.filter((one) => IMAGE_NAME.test(one))) {
        const whole = (path && `${path}/`) + name;
        const isPair = PAIR_OF_IMAGES.test(whole);
        const renamed = (): StoredArray[] =>
          arrays([name]).map((array) => ({ ...array, name: isPair ? "matches" : "keypoints" }));
        (isPair ? matches : features).push({ file, path: whole, arrays: renamed });
      }
    }
  }
  return { features, matches };
}

/** A slash parts the names. In older versions it was an underscore, which a name may hold too. */
function namesOf(path: string, images: ReadonlyMap<string, unknown>): string[] {
  const splits = Array.from(path.matchAll(/[/_-]/g), ({ index }) =>
    [path.slice(0, index), path.slice(index + 1)].map((name) => name.replaceAll("/", "-")),
  );
  const known = splits.find((names) => names.every((name) => images.has(name)));
  return known ?? PAIR_OF_IMAGES.exec(path)?.slice(1) ?? [];
}

/** A dense matcher's own points, in the order of its `scores`. Its `matches0` indexes them after quantisation. */
function isDense(arrays: readonly StoredArray[]): boolean {
  return findArray(arrays, "keypoints0") !== undefined;
}

function countOf(pair: Entry): number {
  const arrays = pair.arrays();
  const list = findArray(arrays, "matches0");
  if (!list || (isDense(arrays) && findArray(arrays, "scores"))) {
    return viewLength(findArray(arrays, "keypoints0") ?? arrays[0]);
  }
  checkRowCount(vectorLength(list) ?? 0);
  return vectorLength(list) ? list.values().filter((index) => index >= 0).length : 0;
}

function onlyOf(entries: readonly Entry[]): readonly StoredArray[] {
  if (entries.length < 2) return entries.at(0)?.arrays() ?? [];
  const places = entries.map(({ file, path }) => `${printable(path)} in ${file}`);
  throw new FormatError(
    `its matches may index ${listed(places)}. Give only the features that were matched.`,
  );
}

function readMatches(
  pair: Entry,
  views: readonly (readonly StoredArray[])[],
  context: ArrayContext,
): FoundPoints {
  const arrays = pair.arrays();
  const own = [0, 1].flatMap((view) => findArray(arrays, `keypoints${view}`) ?? []);
  const scores = findArray(arrays, "scores");
  const indices = findArray(arrays, "matches0", "matches");
  if (own.length === 2 && (scores || !indices)) {
    return {
      points: readAligned(own, null),
      lists: scores ? [{ ...scores, name: "confidence" }] : [],
    };
  }
  const keypoints =
    own.length === 2 ? own : views.flatMap((view) => findArray(view, "keypoints") ?? []);
  if (!indices || keypoints.length < 2)
    throw new FormatError(`${printable(pair.path)} lacks keypoints or matches.`);
  const [length, count] = [vectorLength(indices), viewLength(keypoints[0])];
  if (indices.name === "matches0" && count > 0 && length !== count) {
    throw new FormatError(
      `${printable(pair.path)} has matches for ${length} keypoints, but the features have ${count}. ` +
        "Give the features that were matched.",
    );
  }
  return readIndexed(keypoints, [indices], arrays, context);
}

function withoutMatches(files: readonly GroupedFile[], features: readonly Entry[]): FormatError {
  if (files.length > 1) {
    const others = listed(files.slice(1).map(({ name }) => name));
    return new FormatError(
      `it and ${others} are not hloc's features and matches. Open one at a time.`,
    );
  }
  return new FormatError(
    `it holds the keypoints of ${counted(features.length, "image")}, as hloc's features do, but no matches. ` +
      `It needs the file of matches too, such as matches.h5. ${ADVICE}`,
  );
}

function withoutFeatures({ path }: Entry, features: readonly Entry[]): FormatError {
  if (features.length > 0) {
    return new FormatError(
      `the features in ${features[0].file} lack the images of the matches, such as ${printable(path)}. ` +
        "Give the features that were matched.",
    );
  }
  return new FormatError(
    "it holds hloc's matches, which are indices of keypoints. It needs the file of features too, " +
      `such as features.h5. ${ADVICE}`,
  );
}
