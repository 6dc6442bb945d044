/** Reads matches from the top-level matrices and number lists of a `cv::FileStorage` file. */
import { readTracks } from "../arrays/coordinates.ts";
import { ARRAYS_ADVICE, findPoints } from "../arrays/find-points.ts";
import { hasIndexName } from "../arrays/indices.ts";
import { readAnnotations } from "../arrays/read-annotations.ts";
import { describeArrays, findArray, sizeOf, type StoredArray } from "../arrays/stored-array.ts";
import { pairByName } from "../arrays/view-names.ts";
import { decodeText } from "../bytes/text.ts";
import { damaged, FormatError, printable } from "../format-error.ts";
import type { Contents, NamedBytes, ReadContext } from "../format.ts";

export async function readOpenCv({ bytes }: NamedBytes, context: ReadContext): Promise<Contents> {
  const { text } = decodeText(bytes, context.encoding);
  const arrays = listStorage(text);
  const areTracks = context.arrays === undefined && /^model: "motion"$/m.test(text);
  const tracks = areTracks && findArray(arrays, "points");
  const found = tracks
    ? { points: readTracks(inFrames(tracks), ["points", "frames", "axes"]), lists: arrays }
    : findPoints(arrays, { ...context, firstIndex: 0 });
  if (!found) {
    throw new FormatError(
      `it holds ${describeArrays(arrays)}. Expected points1 and points2, or keypoints1, ` +
        `keypoints2 and matches. ${ARRAYS_ADVICE}`,
    );
  }
  const { points, lists } = found;
  return { points, ...(await readAnnotations(lists, points.count, context)) };
}

/** Pairfit writes a track as one row. */
function inFrames(tracks: StoredArray): StoredArray {
  const [count, width, channels] = tracks.shape;
  return channels || width % 2 ? tracks : { ...tracks, shape: [count, width / 2, 2] };
}

/** Top-level entries are those that start in the first column, in YAML and XML alike. */
const ENTRY_START = /^(?:([A-Za-z_][\w-]*) ?:|<([A-Za-z_][\w-]*)[^>\n]{0,80}>)/gm;

const SPECIAL_NUMBERS: Partial<Record<string, number>> = {
  ".nan": NaN,
  ".inf": Infinity,
  "-.inf": -Infinity,
};

/** How many numbers a `DMatch`, a `KeyPoint` and a `Point2f` take in a list that is not nested. */
const WIDTHS = { match: 4, keypoint: 7, point: 2 };

function listStorage(text: string): StoredArray[] {
  const starts = [...text.matchAll(ENTRY_START)];
  const arrays = starts.flatMap((start, at) => {
    const body = text.slice(start.index + start[0].length, starts[at + 1]?.index);
    const isMatrix = `${start[0]}${body.slice(0, 40)}`.includes("opencv-matrix");
    const name = start[1] ?? start[2];
    return (isMatrix ? readMatrix(name, body) : readList(name, body)) ?? [];
  });
  const views = new Set(pairByName(arrays).flatMap((pair) => pair.views));
  return arrays.map((array) =>
    array.shape.length === 1 ? inRows(array, views.has(array)) : array,
  );
}

function readMatrix(name: string, body: string): StoredArray {
  const field = (key: string): number =>
    Number(new RegExp(`\\b${key}[:>] ?"?(\\d+)`).exec(body)?.[1]);
  // The type of an element starts with its channels, if it has more than one: "2f".
  const channels = field("dt") || 1;
  const shape = [field("rows"), field("cols"), ...(channels > 1 ? [channels] : [])];
  const values = numbersIn(/\bdata[:>]([^]*)/.exec(body)?.[1] ?? "");
  if (values?.length !== sizeOf(shape)) {
    throw damaged(`${printable(name)} is not of its declared size`);
  }
  return arrayOf(name, shape, values);
}

function readList(name: string, body: string): StoredArray | null {
  const values = numbersIn(body);
  if (!values || values.length < 2) return null;
  const rows = body.match(/- \[|<_>/g)?.length ?? 0;
  const isNested = rows > 0 && values.length % rows === 0;
  return arrayOf(name, isNested ? [rows, values.length / rows] : [values.length], values);
}

/** Points are always written as one run of numbers, and before OpenCV 3.3 so were the others. */
function inRows(list: StoredArray, isView: boolean): StoredArray {
  const [length] = list.shape;
  // A keypoint ends with its class, which is −1 unless somebody has set it.
  const areKeypoints = list.values()[WIDTHS.keypoint - 1] === -1;
  const isOfMatches = !isView && hasIndexName(list);
  if (!isOfMatches && (!isView || hasIndexName(list))) return list;
  const width = isOfMatches ? WIDTHS.match : areKeypoints ? WIDTHS.keypoint : WIDTHS.point;
  return length % width === 0 ? { ...list, shape: [length / width, width] } : list;
}

/** Null if there is anything else but brackets and tags. */
function numbersIn(text: string): Float64Array | null {
  const words = text.replace(/<\/?[\w-]+>|[[\],]|- /g, " ").match(/\S+/g) ?? [];
  const values = Float64Array.from(words, (it) => SPECIAL_NUMBERS[it.toLowerCase()] ?? Number(it));
  const isText = (value: number, at: number): boolean =>
    Number.isNaN(value) && words[at].toLowerCase() !== ".nan";
  return values.some(isText) ? null : values;
}

function arrayOf(name: string, shape: number[], values: Float64Array): StoredArray {
  return { name, shape, kind: "number", isColumnMajor: false, values: () => values };
}
