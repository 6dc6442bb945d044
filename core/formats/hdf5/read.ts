/** HDF5 as h5py writes it: NumPy's arrays, with their origin and order of axes, in groups. */
import type { File } from "h5wasm";
import { splitBatch } from "../arrays/batches.ts";
import type { FoundPoints } from "../arrays/coordinates.ts";
import { ARRAYS_ADVICE, findPoints } from "../arrays/find-points.ts";
import { readAnnotations } from "../arrays/read-annotations.ts";
import { describeArrays, findArray, type StoredArray } from "../arrays/stored-array.ts";
import { choosePair } from "../choose-pair.ts";
import type { Choice, Contents, NamedBytes, PairChoice, ReadContext } from "../format.ts";
import { blameFile, FormatError, printable } from "../format-error.ts";
import { guarded, withHdf5 } from "../arrays/hdf5-file.ts";
import { type ArrayGroup, listGroups } from "./groups.ts";
import { type GroupedFile, isHloc, readHloc } from "./hloc.ts";

interface Pair extends PairChoice {
  readonly found: FoundPoints;
  readonly warnings: readonly string[];
}

export function readHdf5(file: NamedBytes, context: ReadContext): Promise<Contents | Choice> {
  const { companions = [] } = context;
  return withHdf5(file.bytes, async (opened) => {
    if (guarded(() => hasMatlabVariables(opened))) {
      return (await import("../matlab/read.ts")).readMat(file, context);
    }
    const groups = listGroups(opened);
    if (companions.length === 0 && (context.arrays !== undefined || !isHloc(groups))) {
      return readGroups(groups, context);
    }
    return withAll(companions, [{ name: file.name, groups }], (files) => readHloc(files, context));
  });
}

/** As Octave's `save -hdf5` writes them, with reversed axes and pixels that count from 1. */
function hasMatlabVariables(file: File): boolean {
  const first = file.keys().find((name) => !name.startsWith("#"));
  const entity = first === undefined ? null : file.get(first);
  const attributes = entity && "attrs" in entity ? entity.attrs : {};
  return "MATLAB_class" in attributes || "OCTAVE_NEW_FORMAT" in attributes;
}

async function withAll<Result>(
  [next, ...rest]: readonly NamedBytes[],
  files: readonly GroupedFile[],
  use: (files: readonly GroupedFile[]) => Promise<Result>,
): Promise<Result> {
  if (!next) return use(files);
  let groups: ArrayGroup[] | undefined;
  return withHdf5(next.bytes, (opened) => {
    groups = listGroups(opened);
    return withAll(rest, [...files, { name: next.name, groups }], use);
  }).catch((error: unknown) => {
    throw groups ? error : blameFile(next.name, error);
  });
}

async function readGroups(
  groups: readonly ArrayGroup[],
  context: ReadContext,
): Promise<Contents | Choice> {
  // A batch asks for each of thousands of groups in turn, so the others are not searched.
  const named = groups.filter(({ path }) => keyOf(path) === context.pair);
  const pairs = findPairs(named.length > 0 ? named : groups, context);
  const pair = choosePair(pairs, context);
  if (!pair) {
    return {
      kind: "choice",
      pairs: pairs.map(({ key, title, matchCount }) => ({ key, title, matchCount })),
    };
  }
  const { points, lists } = pair.found;
  pair.warnings.forEach(context.warn);
  return { points, ...(await readAnnotations(lists, points.count, context)) };
}

/** Each group that holds matches is a pair. Failing that, the views may lie in groups of their own. */
function findPairs(groups: readonly ArrayGroup[], context: ReadContext): Pair[] {
  const faults: string[] = [];
  const search = (path: string, arrays: () => readonly StoredArray[]): Pair[] => {
    try {
      return pairsIn(path, arrays(), context);
    } catch (error) {
      if (!(error instanceof FormatError)) throw error;
      faults.push((path && `in ${printable(path)}, `) + error.message);
      return [];
    }
  };
  const all = (): StoredArray[] =>
    groups.flatMap(({ path, arrays }) =>
      arrays().map((array) => ({ ...array, name: (path && `${path}/`) + array.name })),
    );
  const pairs = groups.flatMap(({ path, arrays }) => search(path, arrays));
  const hasMatches = (pair: Pair): boolean => pair.found.points.dimension > 2;
  if (pairs.some(hasMatches)) {
    if (faults.length > 0) context.warn(`some of it was skipped: ${faults[0]}`);
    return pairs.filter(hasMatches);
  }
  const isSound = faults.length === 0;
  const joined = groups.some(({ path }) => path) ? search("", all) : [];
  if (joined.some(hasMatches)) return joined;
  // Beside indices that could not be followed, lists of points are keypoints.
  if (isSound && pairs.length > 0) return pairs;
  if (joined.length > 0) return joined;
  throw new FormatError(
    faults.at(0) ??
      `it holds ${describeArrays(all())}. Expected matches (N × 4), or mkpts0 and mkpts1 ` +
        `(each N × 2). ${ARRAYS_ADVICE}`,
  );
}

function pairsIn(path: string, arrays: readonly StoredArray[], context: ReadContext): Pair[] {
  const first = context.arrays?.split(",")[0].trim();
  // The arrays that the user named may lie in another group.
  if (path && first !== undefined && !findArray(arrays, first, first.toLowerCase())) return [];
  return splitBatch(arrays).flatMap((entry, at, batch) => {
    const warnings: string[] = [];
    const warn = (message: string): void => void warnings.push(message);
    const found = findPoints(entry, { ...context, warn, firstIndex: 0 });
    if (!found) return [];
    const parts = [path, batch.length > 1 || !path ? String(at + 1) : ""].filter(Boolean);
    const key = keyOf(parts.join("-"));
    const title = path ? parts.join(", pair ").replace(/\p{Cc}/gu, "?") : `Pair ${at + 1}`;
    return { key, title, matchCount: found.points.count, found, warnings };
  });
}

function keyOf(path: string): string {
  return path.replace(/[^\p{L}\d._]+/gu, "-");
}
