/** The matrices and lists of numbers at the top level of what `cv::FileStorage` writes. */
import { hasIndexName } from "../arrays/indices.ts";
import { sizeOf, type StoredArray } from "../arrays/stored-array.ts";
import { pairByName } from "../arrays/view-names.ts";
import { damaged, printable } from "../format-error.ts";

/** Top-level entries are those that start in the first column, in YAML and XML alike. */
const ENTRY_START = /^(?:([A-Za-z_][\w-]*) ?:|<([A-Za-z_][\w-]*)[^>\n]{0,80}>)/gm;

const SPECIAL_NUMBERS: Partial<Record<string, number>> = {
  ".nan": NaN,
  ".inf": Infinity,
  "-.inf": -Infinity,
};

/** How many numbers a `DMatch`, a `KeyPoint` and a `Point2f` take in a list that is not nested. */
const WIDTHS = { match: 4, keypoint: 7, point: 2 };

export function listStorage(text: string): StoredArray[] {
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
