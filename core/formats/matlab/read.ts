import { ARRAYS_ADVICE, findPoints } from "../arrays/find-points.ts";
import { findLabels, readAnnotations } from "../arrays/read-annotations.ts";
import {
  describeArrays,
  findArray,
  readTexts,
  sizeOf,
  textListOf,
} from "../arrays/stored-array.ts";
import { type FoundPoints, readTracks } from "../arrays/coordinates.ts";
import { isHdf5 } from "../bytes/binary.ts";
import { withGaps } from "../arrays/tracks.ts";
import { choosePair } from "../choose-pair.ts";
import { stemOf } from "../file-name.ts";
import type { Choice, Contents, NamedBytes, PhotoSource, ReadContext } from "../format.ts";
import { checkRowCount, FormatError } from "../format-error.ts";
import { originFor, shiftPoints } from "../origin.ts";
import { toImage } from "./images.ts";
import { withoutPredicted, withPointObjects } from "./objects.ts";
import { readV4 } from "./read-v4.ts";
import { readV5 } from "./read-v5.ts";
import { type Scope, scopesInside, type Variable } from "./scopes.ts";

export function readMat(
  { name, bytes }: NamedBytes,
  context: ReadContext,
): Promise<Contents | Choice> {
  return withVariables(bytes, (variables) => readVariables(variables, stemOf(name), context));
}

export async function withVariables<Result>(
  bytes: Uint8Array,
  read: (variables: readonly Variable[]) => Promise<Result>,
): Promise<Result> {
  if (isHdf5(bytes)) return (await import("./read-v73.ts")).withV73(bytes, read);
  // Version 5 starts with text, and version 4 with a small number.
  return read(bytes.subarray(0, 4).includes(0) ? readV4(bytes) : readV5(bytes));
}

async function readVariables(
  variables: readonly Variable[],
  stem: string,
  context: ReadContext,
): Promise<Contents | Choice> {
  const found = pointsAmong(variables, context);
  if (found) return readContents(found, variables, stem, context);

  const pairs = pairsInside(variables, context).map(({ scope, found }) => ({
    key: scope.path.replace(/\W+/g, "-").replace(/-$/, ""),
    title: scope.path,
    matchCount: found.points.count,
    scope,
    found,
  }));
  const pair = choosePair(pairs, context);
  if (!pair) {
    const choices = pairs.map(({ key, title, matchCount }) => ({ key, title, matchCount }));
    return { kind: "choice", pairs: choices };
  }
  // If there is only one pair, the top-level labels and photos belong to it.
  const beside = pairs.length === 1 ? variables.filter(({ elements }) => !elements) : [];
  const { points, lists } = pair.found;
  return readContents(
    { points, lists: [...lists, ...beside] },
    [...pair.scope.arrays, ...beside],
    stem,
    context,
  );
}

/** The structs and cells that hold points. Throws if there are none. */
function pairsInside(
  variables: readonly Variable[],
  context: ReadContext,
): { scope: Scope; found: FoundPoints }[] {
  const pairs: { scope: Scope; found: FoundPoints }[] = [];
  const faults: string[] = [];
  const scopes = scopesInside(variables, (scope) => {
    try {
      const found = pointsAmong(scope.arrays, context);
      if (found) pairs.push({ scope, found });
      return found !== null;
    } catch (error) {
      if (!(error instanceof FormatError)) throw error;
      faults.push(`in ${scope.path}, ${error.message}`);
      return false;
    }
  });
  if (pairs.length > 0) {
    if (faults.length > 0) context.warn(`some of it was skipped: ${faults[0]}`);
    return pairs;
  }
  const [first] = scopes;
  const inside = first ? `; ${first.path} has ${describeArrays(first.arrays)}` : "";
  const advice = variables.some(({ kind }) => kind === "object")
    ? "Of a table or another object, save the numbers as a matrix."
    : ARRAYS_ADVICE;
  throw new FormatError(
    faults.at(0) ??
      `it holds ${describeArrays(variables)}${inside}. Expected data (6 × N) as in AdelaideRMF, ` +
        `or y (3 × points × frames) as in Hopkins155. ${advice}`,
  );
}

function pointsAmong(variables: readonly Variable[], context: ReadContext): FoundPoints | null {
  const arrays = withoutPredicted(
    withPointObjects(variables)
      .map(withLabelNames)
      .filter(({ elements }) => !elements),
  );
  // Hopkins155 has pixels in `y`; its `x` is the same tracks, normalised.
  const tracks = findArray(arrays, "y");
  if (tracks?.shape.length === 3 && context.arrays === undefined) {
    return {
      points: readTracks(withGaps(tracks, 0, arrays), ["axes", "points", "frames"]),
      lists: arrays,
    };
  }
  // The arrays that the user named may lie further in.
  const first = context.arrays?.split(",")[0].trim();
  if (first !== undefined && !findArray(arrays, first, first.toLowerCase())) return null;
  return findPoints(arrays, { ...context, firstIndex: 1 });
}

/** A cell array of labels as words becomes one array of text. */
function withLabelNames(variable: Variable): Variable {
  if (variable.kind !== "cell array" || !findLabels([variable])) return variable;
  checkRowCount(sizeOf(variable.shape));
  const cells = variable.elements?.().flat() ?? [];
  if (cells.length === 0 || cells.some(({ kind }) => kind !== "text")) return variable;
  return textListOf(
    variable.name,
    cells.map((cell) => readTexts(cell).join("")),
  );
}

async function readContents(
  { points, lists }: FoundPoints,
  arrays: readonly Variable[],
  stem: string,
  context: ReadContext,
): Promise<Contents> {
  const photo = (view: number): PhotoSource | null => {
    const array = context.photos === false ? undefined : findArray(arrays, `img${view}`);
    const image = array && toImage(array, context);
    return image ? { kind: "embedded", name: `${stem}${view}.png`, image } : null;
  };
  return {
    points: shiftPoints(points, -originFor(points.dimension)),
    ...(await readAnnotations(lists, points.count, context)),
    origin: originFor(points.dimension),
    photoSources: [photo(1), photo(2)],
  };
}
