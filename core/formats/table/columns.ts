/** What each column of a table means, from its name. */
import { FormatError, quoted } from "../format-error.ts";

/** Indices into a row's cells. */
export interface Columns {
  /** x and y for each view in turn. */
  readonly coordinates: readonly number[];
  readonly label?: number;
  /** Lower is better. */
  readonly score?: number;
  /** From 0 to 1; higher is better. */
  readonly confidence?: number;
  /** The name of the row's structure. */
  readonly name?: number;
  /** Of tracks: the columns that say in which frames a point is seen. */
  readonly flags?: readonly FlagColumn[];
}

export interface FlagColumn {
  readonly column: number;
  /** Counted from 0. */
  readonly frame: number;
  readonly name: "visible" | "occluded";
}

type Role = Exclude<keyof Columns, "coordinates" | "flags">;

/** Where a table has two columns for one role, the one whose name comes first here wins. */
const ROLE_NAMES: Record<Role, readonly string[]> = {
  label:
    "label labels lbl gt truth groundtruth class category cluster group structure plane object motion segment inlier inliers isinlier mask".split(
      " ",
    ),
  score: "score scores distance dist ratio".split(" "),
  confidence:
    "confidence conf matchconfidence mconf certainty matchingscore matchingscores matchedconfidences".split(
      " ",
    ),
  name: ["structurename", "labelname", "classname", "categoryname"],
};

/** Words that stand for the first view, and for the second. */
const VIEW_WORDS = [
  /^(a|l|left|src|source|from|query|first|ref|prev|moving|input|old)$/,
  /^(b|r|right|dst|dest|target|tgt|to|train|second|next|p|prime|fixed|base|new|curr)$/,
];

/** "x1", "pt1_x", "keypoints0.y" or "xLeft", after `normaliseName`. */
const AXIS_FIRST = /^([xyuv])(?:coord|pos)?(?:im|img|image|view|frame)?(.*)$/;
const AXIS_LAST =
  /^(?:matched)?(?:points?|pts?|pos|p|m?kpts?|kps?|keypoints?|image|img|im|view|frame)?(.*?)(?:points?|pts)?([xyuv])$/;

/** "vis1", "occluded_3" or "frame2.visibility", after `normaliseName`. */
const FLAG = /^(?:frame)?(\d*)(?:is)?(?:(vis|visib[a-z]*|valid)|occ|occl[a-z]*)(\d*)$/;

interface Coordinate {
  readonly axis: 0 | 1;
  /** Orders the views; the plain `x` of "x, y, x', y'" comes before all others. */
  readonly view: number;
}

/** Lower-case letters and digits, with no unit. */
function normaliseName(name: string): string {
  return name
    .normalize("NFKC")
    .toLowerCase()
    .replace(/['’′]$/, "prime")
    .replace(/(?<=.)[\W_]+(px|pix|pixels?)\W*$/, "")
    .replace(/[^\p{L}\d]/gu, "");
}

function coordinateOf(name: string): Coordinate | null {
  const [, firstAxis, after] = AXIS_FIRST.exec(name) ?? [];
  const [, before, lastAxis] = AXIS_LAST.exec(name) ?? [];
  for (const [letter, word] of [
    [firstAxis, after],
    [lastAxis, before],
  ]) {
    const view = letter ? viewOf(word) : null;
    if (view !== null) return { axis: "xu".includes(letter) ? 0 : 1, view };
  }
  return null;
}

function viewOf(word: string): number | null {
  if (word === "") return -1;
  if (/^\d+$/.test(word)) return Number(word);
  const index = VIEW_WORDS.findIndex((pattern) => pattern.test(word));
  return index < 0 ? null : index + 1;
}

export function isLabelName(name: string): boolean {
  return ROLE_NAMES.label.includes(normaliseName(name));
}

/** Whether these cells are a header: they name an x and a y. */
export function namesCoordinates(cells: readonly string[]): boolean {
  const axes = new Set(cells.map((cell) => coordinateOf(normaliseName(cell))?.axis));
  return axes.has(0) && axes.has(1);
}

/** `source` says in a message where the names came from: "its header on line 3". */
export function columnsFromNames(cells: readonly string[], source: string): Columns {
  const names = cells.map(normaliseName);
  const unclear = (problem: string): FormatError =>
    new FormatError(`${source} ${problem}. ${COLUMNS_ADVICE}`);
  const views = new Map<number, [x?: number, y?: number]>();
  names.forEach((name, column) => {
    const coordinate = coordinateOf(name);
    if (!coordinate) return;
    const pair = views.get(coordinate.view) ?? [];
    if (pair[coordinate.axis] !== undefined) throw unclear(`repeats ${quoted(cells[column])}`);
    pair[coordinate.axis] = column;
    views.set(coordinate.view, pair);
  });
  // R's `read.csv` calls a column of row names X.
  if (views.size > 1 && views.get(-1)?.length === 1 && cells.includes("X")) views.delete(-1);
  if (views.size === 0) throw unclear("names no coordinates");
  // "sourceX, sourceY, mapX, mapY" is not a set of points with two columns to spare.
  const unmatchedX = names.findIndex(
    (name) => !coordinateOf(name) && name.endsWith("x") && names.includes(name.replace(/x$/, "y")),
  );
  if (views.size === 1 && !views.has(-1) && unmatchedX >= 0) {
    throw unclear(`has ${quoted(cells[unmatchedX])}, which may be the other view's x`);
  }
  const ordered = [...views].sort(([a], [b]) => a - b);
  const coordinates = ordered.flatMap(([, [x, y]]) => {
    if (x !== undefined && y !== undefined) return [x, y];
    throw unclear(`has ${quoted(cells[x ?? y ?? 0])} but no ${x === undefined ? "x" : "y"} for it`);
  });

  const bare = names.map((name) => name.replace(/(?<=.)(id|index)$/, ""));
  const find = (role: Role): number | undefined => {
    const name = ROLE_NAMES[role].find((candidate) => bare.includes(candidate));
    if (name === undefined) return undefined;
    if (bare.indexOf(name) !== bare.lastIndexOf(name)) throw unclear(`repeats "${name}"`);
    return bare.indexOf(name);
  };
  const score = find("score");
  const confidence = score === undefined ? find("confidence") : undefined;
  const flags =
    views.size > 2
      ? flagColumns(
          names,
          ordered.map(([view]) => view),
        )
      : [];
  return { coordinates, label: find("label"), score, confidence, name: find("name"), flags };
}

function flagColumns(names: readonly string[], views: readonly number[]): FlagColumn[] {
  return names.flatMap((name, column) => {
    const [, before, visible, after] = FLAG.exec(name) ?? [];
    const frame = views.indexOf(Number(before || after || NaN));
    return frame < 0 ? [] : { column, frame, name: visible ? "visible" : "occluded" };
  });
}

/** The value of --columns, in which an unknown name is an error. */
export function columnsFromOption(names: readonly string[]): Columns {
  const columns = columnsFromNames(names, "--columns");
  const used = usedColumns(columns);
  const unknown = names.find((name, column) => !used.has(column) && !/^(_|-|1|skip|)$/.test(name));
  if (unknown === undefined) return columns;
  throw new FormatError(`--columns has no use for ${quoted(unknown)}. ${COLUMNS_ADVICE}`);
}

export function usedColumns({
  coordinates,
  label,
  score,
  confidence,
  name,
  flags = [],
}: Columns): Set<number | undefined> {
  return new Set([
    ...coordinates,
    label,
    score,
    confidence,
    name,
    ...flags.map(({ column }) => column),
  ]);
}

export const COLUMNS_ADVICE =
  "Name each column with --columns, as in x1,y1,x2,y2,label,score; _ skips one.";

/** "x", "y" for points; "x1", "y1", "x2", … for matches and tracks. */
export function coordinateNames(dimension: number): string[] {
  if (dimension === 2) return ["x", "y"];
  return Array.from({ length: dimension }, (_, i) => `${"xy"[i % 2]}${Math.floor(i / 2) + 1}`);
}
