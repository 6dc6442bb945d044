import type { Size } from "../../image.ts";
import { pointSet } from "../../points.ts";
import {
  checkFinite,
  decodeNumbers,
  type ElementType,
  type Numbers,
} from "../arrays/stored-array.ts";
import { choosePair, pairTitle } from "../choose-pair.ts";
import type { Choice, Contents, NamedBytes, PairChoice, ReadContext } from "../format.ts";
import { checkRowCount, damaged, FormatError, listed, printable } from "../format-error.ts";
import { COLMAP_ORIGIN } from "../origin.ts";
import { namingImages, statedSize, withoutGuessedSizes } from "../stored-pixels.ts";
import { PAIR_BASE } from "./format.ts";
import { withDatabase, type Query } from "./sqlite.ts";

interface Pair extends PairChoice {
  /** The table that holds its matches. */
  readonly table: string;
  readonly ids: readonly number[];
  readonly names: readonly string[];
}

export function readColmap(file: NamedBytes, context: ReadContext): Promise<Contents | Choice> {
  return withDatabase(file, context, (query) => {
    const pairs = listPairs(query);
    const pair = choosePair(pairs, context);
    if (pair) return readMatches(query, pair);
    return {
      kind: "choice",
      pairs: pairs.map(({ key, title, matchCount }) => ({ key, title, matchCount })),
    };
  });
}

function listPairs(query: Query): Pair[] {
  const tables = query("SELECT name FROM sqlite_master WHERE type = 'table'").flat().map(String);
  if (!["images", "keypoints", "matches"].every((table) => tables.includes(table))) {
    throw new FormatError(
      `it is an SQLite database that holds ${listed(tables.map(printable))}. ` +
        "Expected COLMAP's tables images, keypoints and matches.",
    );
  }
  const images = new Map(
    query("SELECT image_id, name FROM images").map(([id, name]) => [id, String(name)]),
  );
  const pairs = new Map<string, Pair>();
  // Matches imported as already verified are only in the second table.
  for (const table of ["matches", "two_view_geometries"].filter((name) => tables.includes(name))) {
    const select = `SELECT pair_id / ${PAIR_BASE}, pair_id % ${PAIR_BASE}, rows FROM ${table}`;
    for (const row of query(`${select} WHERE rows > 0 ORDER BY pair_id`)) {
      const [first, second, matchCount] = row.map(Number);
      const ids = [first, second];
      const key = ids.join("-");
      const names = ids.flatMap((id) => images.get(id) ?? []);
      if (names.length < 2 || pairs.has(key)) continue;
      pairs.set(key, { key, title: pairTitle(names), matchCount, table, ids, names });
    }
  }
  if (pairs.size > 0) return [...pairs.values()];
  throw new FormatError(
    `it holds ${images.size} images but no matches. Run one of COLMAP's matchers first.`,
  );
}

function readMatches(query: Query, { table, ids, names, matchCount }: Pair): Contents {
  checkRowCount(matchCount);
  const matches = readBlob(query, "u4", `${table} WHERE pair_id = ? * ${PAIR_BASE} + ?`, ...ids);
  const coordinates = new Float64Array(4 * matchCount);
  ids.forEach((id, view) => {
    const keypoints = readBlob(query, "f4", "keypoints WHERE image_id = ?", id);
    for (let row = 0; row < matchCount; row++) {
      const at = matches.values[row * matches.columns + view] * keypoints.columns;
      if (!(at < keypoints.values.length))
        throw damaged("a match names a keypoint that is not there");
      coordinates[4 * row + 2 * view] = keypoints.values[at] - COLMAP_ORIGIN;
      coordinates[4 * row + 2 * view + 1] = keypoints.values[at + 1] - COLMAP_ORIGIN;
    }
  });
  const points = checkFinite(pointSet(coordinates, 4), table);
  const images = ids.map((id, view) => ({ name: names[view], size: sizeOfImage(query, id) }));
  return { points, ...namingImages(withoutGuessedSizes(images, points)) };
}

function sizeOfImage(query: Query, id: number): Size | undefined {
  if (query("SELECT name FROM sqlite_master WHERE name = 'cameras'").length === 0) return undefined;
  const select =
    "SELECT width, height FROM cameras JOIN images USING (camera_id) WHERE image_id = ?";
  const [width, height] = query(select, id).at(0) ?? [];
  return statedSize(Number(width), Number(height));
}

function readBlob(
  query: Query,
  type: ElementType,
  source: string,
  ...ids: number[]
): { values: Numbers; columns: number } {
  const [rows, columns, data] = query(`SELECT rows, cols, data FROM ${source}`, ...ids).at(0) ?? [];
  if (!(data instanceof Uint8Array) || !(Number(columns) >= 2))
    throw damaged("keypoints or matches are missing");
  return {
    values: decodeNumbers(data, type, Number(rows) * Number(columns), true),
    columns: Number(columns),
  };
}
