/**
 * Guesses at how a surface maps from one photo to the other. One pair of patches gives a rough
 * affine map by itself, and true pairs nearby agree with it both in place and in shape.
 */
import type { Matrix3 } from "../../geometry/matrix3.ts";
import {
  affineMap,
  divideMaps,
  invertMap,
  mapStep,
  multiplyMaps,
  type LinearMap,
  type Point,
} from "../linear-map.ts";
import type { PatchPair } from "./patch-pool.ts";

/** Lengths here are in scales of the central patch. Pairs within this many can bear it out. */
const REACH = 50;

/** A pair may miss by this length, and by a share of its distance: of the rough map, of a fitted one. */
const [MISS, ROUGH_MISS_SHARE, FITTED_MISS_SHARE] = [1, 0.4, 0.1];

/** How far the two pairs' own maps may differ, as the norm of their quotient less the identity. */
const MOST_SHAPE_ERROR = 0.8;

/** In the fit, a pair's own map weighs as much as points this far apart. It steadies a row of pairs. */
const SHAPE_LEVER = 3;

/** Pairs closer than this are one detail, found in several views. */
const SAME_DETAIL = 3;

/** The pairs of a seed with this many details are not each tried as a centre: it would only take time. */
const CERTAIN_DETAILS = 30;

export interface Seed {
  /** From the first original to the second. */
  readonly homography: Matrix3;
  /** The place in the first where it is surest. */
  readonly centre: Point;
}

/** A pair as the central pair's two frames see it. */
interface Witness {
  readonly index: number;
  readonly from: Point;
  readonly to: Point;
  readonly shape: LinearMap;
}

interface Affinity {
  readonly slope: LinearMap;
  readonly from: Point;
  readonly to: Point;
}

const IDENTITY: LinearMap = [1, 0, 0, 1];

/** The seeds that most details bear out, best first. No two rest on the same pairs. */
export function findSeeds(pairs: readonly PatchPair[], fewestDetails: number): Seed[] {
  const places = Float64Array.from(pairs.flatMap(([a, b]) => [...a.centre, ...b.centre]));
  const maps = pairs.map(([a, b]) => divideMaps(b.frame, a.frame));
  const certain = new Set<number>();
  const groups = pairs.flatMap((pair, at) => {
    if (certain.has(at)) return [];
    const rough = witnessesOf(pair, places, maps);
    if (rough.length < fewestDetails) return [];
    const first = fitAffinity(rough);
    const close = rough.filter((witness) => obeys(witness, first));
    const details = countDetails(close);
    if (details >= CERTAIN_DETAILS) for (const { index } of close) certain.add(index);
    return details < fewestDetails ? [] : [{ pair, rough, close, details }];
  });

  const used = new Set<number>();
  const seeds: Seed[] = [];
  for (const { pair, rough, close } of groups.sort((a, b) => b.details - a.details)) {
    if (close.some(({ index }) => used.has(index))) continue;
    for (const { index } of rough) used.add(index);
    seeds.push(inOriginals(pair, fitAffinity(close)));
  }
  return seeds;
}

function witnessesOf(
  [a, b]: PatchPair,
  places: Float64Array,
  maps: readonly LinearMap[],
): Witness[] {
  const [intoFirst, intoSecond] = [invertMap(a.frame), invertMap(b.frame)];
  const witnesses: Witness[] = [];
  for (const index of placedAlike([a, b], places)) {
    const at = 4 * index;
    const from = mapStep(intoFirst, places[at] - a.centre[0], places[at + 1] - a.centre[1]);
    const to = mapStep(intoSecond, places[at + 2] - b.centre[0], places[at + 3] - b.centre[1]);
    const shape = multiplyMaps(intoSecond, multiplyMaps(maps[index], a.frame));
    const shapeError = (shape[0] - 1) ** 2 + shape[1] ** 2 + shape[2] ** 2 + (shape[3] - 1) ** 2;
    if (shapeError < MOST_SHAPE_ERROR ** 2) witnesses.push({ index, from, to, shape });
  }
  return witnesses;
}

/** The pairs within reach whose places obey the rough map. It meets every pair, so it allocates little. */
function placedAlike([a, b]: PatchPair, places: Float64Array): number[] {
  const [p, q, r, s] = invertMap(a.frame);
  const [e, f, g, h] = invertMap(b.frame);
  const [x1, y1] = a.centre;
  const [x2, y2] = b.centre;
  const alike: number[] = [];
  for (let at = 0; at < places.length; at += 4) {
    const u = p * (places[at] - x1) + q * (places[at + 1] - y1);
    const v = r * (places[at] - x1) + s * (places[at + 1] - y1);
    const missU = e * (places[at + 2] - x2) + f * (places[at + 3] - y2) - u;
    const missV = g * (places[at + 2] - x2) + h * (places[at + 3] - y2) - v;
    const distance = Math.sqrt(u * u + v * v);
    const allowed = MISS + ROUGH_MISS_SHARE * distance;
    if (missU * missU + missV * missV < allowed * allowed && distance <= REACH) alike.push(at / 4);
  }
  return alike;
}

function obeys({ from, to }: Witness, map: Affinity): boolean {
  const [x, y] = [from[0] - map.from[0], from[1] - map.from[1]];
  const [u, v] = mapStep(map.slope, x, y);
  const squaredMiss = (map.to[0] + u - to[0]) ** 2 + (map.to[1] + v - to[1]) ** 2;
  return squaredMiss < (MISS + FITTED_MISS_SHARE * Math.sqrt(x * x + y * y)) ** 2;
}

/** Least squares, over the witnesses' places and shapes. */
function fitAffinity(witnesses: readonly Witness[]): Affinity {
  const mean = (valueOf: (witness: Witness) => number): number =>
    witnesses.reduce((sum, witness) => sum + valueOf(witness), 0) / witnesses.length;
  const from: Point = [mean((it) => it.from[0]), mean((it) => it.from[1])];
  const to: Point = [mean((it) => it.to[0]), mean((it) => it.to[1])];
  const [spread, moved]: [number, number, number, number][] = [
    [0, 0, 0, 0],
    [0, 0, 0, 0],
  ];
  for (const witness of witnesses) {
    for (let at = 0; at < 4; at++) {
      const [row, step] = [at >> 1, witness.from[at & 1] - from[at & 1]];
      spread[at] += (witness.from[row] - from[row]) * step + SHAPE_LEVER ** 2 * IDENTITY[at];
      moved[at] += (witness.to[row] - to[row]) * step + SHAPE_LEVER ** 2 * witness.shape[at];
    }
  }
  return { slope: divideMaps(moved, spread), from, to };
}

function countDetails(witnesses: readonly Witness[]): number {
  const details: Point[] = [];
  for (const { from } of witnesses) {
    const isNew = details.every(
      (it) => (it[0] - from[0]) ** 2 + (it[1] - from[1]) ** 2 > SAME_DETAIL ** 2,
    );
    if (isNew) details.push(from);
  }
  return details.length;
}

function inOriginals(pair: PatchPair, { slope, from, to }: Affinity): Seed {
  const [centre, image] = [from, to].map((place, photo): Point => {
    const [x, y] = mapStep(pair[photo].frame, ...place);
    return [pair[photo].centre[0] + x, pair[photo].centre[1] + y];
  });
  const map = divideMaps(multiplyMaps(pair[1].frame, slope), pair[0].frame);
  return { homography: affineMap(map, centre, image), centre };
}
