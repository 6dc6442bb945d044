/** Reads the arrays that describe the points: labels, scores, and Pairfit's own metadata. */
import { latin1 } from "../bytes/binary.ts";
import { FormatError } from "../format-error.ts";
import type { Contents, ReadContext } from "../format.ts";
import { type FileLabels, isLabel, labelsFromText, PREDICTION_NAME, toLabels } from "../labels.ts";
import { parseNumber } from "../table/numbers.ts";
import {
  describeArrays,
  findArray,
  readTexts,
  readVector,
  sizeOf,
  type StoredArray,
  vectorLength,
  wrongShape,
} from "./stored-array.ts";

export type Annotations = Omit<Contents, "points">;

/** Any other list with an entry for each row, but the scores, is worth a warning: it may be the labels. */
const PAIRFIT_LISTS = [
  "locked",
  "doubt",
  "reference",
  "model_labels",
  "model_scales",
  "parameters",
];

/** Far more than the settings, names and note of any document take. */
const MAX_DETAILS_LENGTH = 2 ** 24;

/** `s` is Hopkins155's name, `G` the J-Linkage family's, and `mask` OpenCV's for its inliers. */
export function findLabels(arrays: readonly StoredArray[]): StoredArray | undefined {
  const short = findArray(arrays, "s", "g", "mask");
  const isList = short !== undefined && (vectorLength(short) ?? 0) > 1;
  return findArray(arrays, "label", "labels", "gt") ?? (isList ? short : undefined);
}

/** A method's labels, which may have been saved beside the true ones. */
export function findPrediction(arrays: readonly StoredArray[]): StoredArray | undefined {
  return arrays.find((array) => PREDICTION_NAME.test(array.name) && vectorLength(array) !== null);
}

export async function readAnnotations(
  arrays: readonly StoredArray[],
  count: number,
  context: ReadContext,
): Promise<Annotations> {
  const labels = (context.isResult && findPrediction(arrays)) || findLabels(arrays);
  const unread = arrays.filter(
    (array) =>
      array !== labels &&
      vectorLength(array) === count &&
      !isScoreList(array) &&
      !PAIRFIT_LISTS.includes(array.name.toLowerCase()),
  );
  if (count > 1 && unread.length > 0) {
    context.warn(
      `Pairfit has no use for ${describeArrays(unread)}. To have labels read, call them label.`,
    );
  }
  return {
    ...(labels && readLabels(labels, count, context)),
    scores: readScores(arrays, count),
    ...(await readPairfitArrays(arrays, count, context)),
  };
}

export function readLabels(
  array: StoredArray,
  count: number,
  context: ReadContext,
): FileLabels | null {
  const place = (row: number): string => `entry ${row + 1} of ${array.name}`;
  if (array.kind !== "text") return toLabels(readVector(array, count), place, context);
  if (sizeOf(array.shape.slice(0, -1)) !== count)
    throw wrongShape(array, `a list of ${count} labels`);
  const texts = readTexts(array);
  const numbers = Float64Array.from(texts, (text) => parseNumber(text, "point"));
  return labelsFromText(texts, numbers, place, context);
}

/** A user may have changed the matches and left these behind, so a fault here is only a warning. */
async function readPairfitArrays(
  arrays: readonly StoredArray[],
  count: number,
  { warn }: ReadContext,
): Promise<Annotations> {
  const details = findArray(arrays, "pairfit");
  if (details?.kind !== "text" || sizeOf(details.shape) > MAX_DETAILS_LENGTH) return {};
  const { parseDetails } = await import("./details.ts");
  const perRow = (name: string, isValid: (value: number) => boolean): Float64Array | undefined => {
    const array = findArray(arrays, name);
    const values = array && vectorLength(array) === count ? readVector(array, count) : undefined;
    if (values?.every(isValid)) return values;
    if (array) warn(`${name} no longer matches its ${count} rows, and was left out.`);
    return undefined;
  };
  const locked = perRow("locked", (value) => value === 0 || value === 1);
  const doubt = perRow("doubt", (value) => value >= 0 && value <= 1);
  const reference = perRow("reference", isLabel);
  const rows = {
    labelNumbers: undefined,
    ...(locked && { locked: new Uint8Array(locked) }),
    ...(doubt && { doubt }),
    ...(reference && { reference: new Int32Array(reference) }),
  };
  try {
    return { ...rows, ...parseDetails(latin1(new Uint8Array(details.values()))) };
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    warn("the settings and names in its pairfit text could not be read, and were left out.");
    return rows;
  }
}

const SCORE_NAMES = ["score", "scores"];
const DISTANCE_NAME = /^(match_?)?(dists?|distances?|metric)$/i;
const CONFIDENCE_NAME =
  /^((m|match(ed|ing)?_?)?(conf|confidences?|certainty)|(m|match(ed|ing)?_?)scores?_?0?|overlaps?)$/i;

/** How the learned matchers, whose `scores` are confidences, name their points. */
const LEARNED_NAME = /kpts|keypoints/i;

function isScoreList({ name }: StoredArray): boolean {
  const isScore = SCORE_NAMES.includes(name.toLowerCase());
  return isScore || DISTANCE_NAME.test(name) || CONFIDENCE_NAME.test(name);
}

/** Renames LightGlue's `scores` to `confidence`. In a file that Pairfit wrote, they stay scores. */
export function withConfidencesRenamed(
  lists: readonly StoredArray[],
  points: StoredArray,
  count: number,
): readonly StoredArray[] {
  const scores = findArray(lists, ...SCORE_NAMES);
  if (!scores || !LEARNED_NAME.test(points.name) || findArray(lists, "pairfit")) return lists;
  const areConfidences =
    vectorLength(scores) === count && scores.values().every((value) => value >= 0 && value <= 1);
  return lists.map((list) =>
    list === scores && areConfidences ? { ...list, name: "confidence" } : list,
  );
}

/** Pairfit's scores are better when lower, so a confidence c becomes 1 − c. */
function readScores(lists: readonly StoredArray[], count: number): Float64Array | null {
  const scores = findArray(lists, ...SCORE_NAMES);
  if (scores) return sizeOf(scores.shape) === 0 ? null : readVector(scores, count);
  const [distances, confidences] = [DISTANCE_NAME, CONFIDENCE_NAME].map((pattern) =>
    lists.find((list) => pattern.test(list.name) && vectorLength(list) === count),
  );
  if (distances) return readVector(distances, count);
  return confidences ? readVector(confidences, count).map((value) => 1 - value) : null;
}
