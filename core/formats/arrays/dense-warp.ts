/** A dense warp, as from RoMa or DKM, subsampled on a grid. */
import { whole } from "../../counting.ts";
import { pointSet } from "../../points.ts";
import type { ReadContext } from "../format.ts";
import { FormatError } from "../format-error.ts";
import type { FoundPoints } from "./coordinates.ts";
import {
  describeArray,
  findArray,
  listOf,
  type StoredArray,
  stridesOf,
  wrongShape,
} from "./stored-array.ts";

/** About as many as RoMa's own `sample` draws. */
const MAX_MATCHES = 10_000;

/** Below this a pixel is probably occluded, and its smoothly extrapolated flow would fit a false plane. */
const MIN_CERTAINTY = 0.5;

/** In pixels. A narrower array is a few lists of matches, not a warp. */
const MIN_SIDE = 8;

/** H × W × 4 has both ends of each match. RoMa v2's H × W × 2 has only the second; the first is the pixel's position. */
export function isDenseWarp({ name, kind, shape }: StoredArray): boolean {
  const [height, width, depth] = shape;
  const isWarp = depth === 4 || (depth === 2 && /^warp/i.test(name));
  return kind === "number" && shape.length === 3 && isWarp && Math.min(height, width) >= MIN_SIDE;
}

export function readDenseWarp(
  warp: StoredArray,
  arrays: readonly StoredArray[],
  { warn }: ReadContext,
): FoundPoints {
  const [height, width] = warp.shape;
  const matchAt = matchesOf(warp);
  const map = findArray(arrays, "certainty", "overlap_ab", "overlap", "confidence", "cert", "conf");
  const certaintyAt = map ? certaintiesOf(map, height, width) : () => 1;
  // RoMa moves a match that leaves the photo onto its edge, at exactly −1 or 1.
  const isVisible = (y: number, x: number): boolean =>
    certaintyAt(y, x) >= MIN_CERTAINTY &&
    matchAt(y, x).every((value) => Number.isFinite(value) && Math.abs(value) !== 1);

  let visibleCount = 0;
  for (let y = 0; y < height; y++)
    for (let x = 0; x < width; x++) visibleCount += Number(isVisible(y, x));
  if (visibleCount === 0) {
    const least = map ? ` with a certainty of ${MIN_CERTAINTY} or more` : "";
    throw new FormatError(`${describeArray(warp)} has no match inside the photos${least}.`);
  }
  const step = Math.ceil(Math.sqrt(visibleCount / MAX_MATCHES));
  const [coordinates, certainties]: number[][] = [[], []];
  for (let y = step >> 1; y < height; y += step) {
    for (let x = step >> 1; x < width; x += step) {
      if (!isVisible(y, x)) continue;
      coordinates.push(...matchAt(y, x));
      certainties.push(certaintyAt(y, x));
    }
  }
  warn(
    `${describeArray(warp)} is a dense warp. ${whole(certainties.length)} of its matches were ` +
      `taken, on a grid${map ? `, where ${map.name} is at least ${MIN_CERTAINTY}` : ""}.`,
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
