/** A match for every pixel, as RoMa and DKM give them, thinned to as many as a fit needs. */
import { whole } from "../../counting.ts";
import { pointSet } from "../../points.ts";
import type { ReadContext } from "../format.ts";
import { FormatError } from "../format-error.ts";
import type { Found } from "./coordinates.ts";
import {
  describeArray,
  findArray,
  listOf,
  type StoredArray,
  stridesOf,
  wrongShape,
} from "./stored-array.ts";

/** About as many as RoMa's own `sample` draws. */
const MOST_MATCHES = 10_000;

/** Below this a pixel is more likely hidden than seen, and its smooth guess would pass for a plane. */
const LEAST_CERTAINTY = 0.5;

/** Pixels. Anything narrower is a few lists of matches. */
const LEAST_SIDE = 8;

/** H × W × 4 has both ends of each match. RoMa v2's H × W × 2 leaves the first to its place. */
export function isDenseWarp({ name, kind, shape }: StoredArray): boolean {
  const [height, width, depth] = shape;
  const isWarp = depth === 4 || (depth === 2 && /^warp/i.test(name));
  return kind === "number" && shape.length === 3 && isWarp && Math.min(height, width) >= LEAST_SIDE;
}

export function readDenseWarp(
  warp: StoredArray,
  arrays: readonly StoredArray[],
  { warn }: ReadContext,
): Found {
  const [height, width] = warp.shape;
  const matchAt = matchesOf(warp);
  const map = findArray(arrays, "certainty", "overlap_ab", "overlap", "confidence", "cert", "conf");
  const certaintyAt = map ? certaintiesOf(map, height, width) : () => 1;
  // RoMa moves a match that leaves the photo onto its edge, at exactly −1 or 1.
  const isSeen = (y: number, x: number): boolean =>
    certaintyAt(y, x) >= LEAST_CERTAINTY &&
    matchAt(y, x).every((value) => Number.isFinite(value) && Math.abs(value) !== 1);

  let seen = 0;
  for (let y = 0; y < height; y++) for (let x = 0; x < width; x++) seen += Number(isSeen(y, x));
  if (seen === 0) {
    const least = map ? ` with a certainty of ${LEAST_CERTAINTY} or more` : "";
    throw new FormatError(`${describeArray(warp)} has no match inside the photos${least}.`);
  }
  const step = Math.ceil(Math.sqrt(seen / MOST_MATCHES));
  const [coordinates, certainties]: number[][] = [[], []];
  for (let y = step >> 1; y < height; y += step) {
    for (let x = step >> 1; x < width; x += step) {
      if (!isSeen(y, x)) continue;
      coordinates.push(...matchAt(y, x));
      certainties.push(certaintyAt(y, x));
    }
  }
  warn(
    `${describeArray(warp)} is a dense warp. ${whole(certainties.length)} of its matches were ` +
      `taken, on a grid${map ? `, where ${map.name} is at least ${LEAST_CERTAINTY}` : ""}.`,
  );
  return {
    points: pointSet(Float64Array.from(coordinates), 4),
    lists: map ? [listOf("confidence", Float64Array.from(certainties))] : [],
  };
}

function matchesOf(warp: StoredArray): (y: number, x: number) => number[] {
  const [height, width, depth] = warp.shape;
  const [down, across, next] = stridesOf(warp);
  const values = warp.values();
  return (y, x) => {
    const at = y * down + x * across;
    return depth === 2
      ? [(2 * x + 1) / width - 1, (2 * y + 1) / height - 1, values[at], values[at + next]]
      : [values[at], values[at + next], values[at + 2 * next], values[at + 3 * next]];
  };
}

function certaintiesOf(
  map: StoredArray,
  height: number,
  width: number,
): (y: number, x: number) => number {
  const shape = map.shape.filter((length) => length !== 1);
  if (map.kind !== "number" || shape.join() !== [height, width].join()) {
    throw wrongShape(map, `${height} × ${width}, like the warp,`);
  }
  const [down, across] = stridesOf({ ...map, shape });
  const values = map.values();
  return (y, x) => values[y * down + x * across];
}
