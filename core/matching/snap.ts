/**
 * Refines a match placed by hand: a ZNCC search around the guess in the second photo, then
 * sub-pixel alignment.
 */
import { dot } from "../geometry/vectors.ts";
import type { Region, Size } from "../image.ts";
import { toGrey } from "./grey.ts";
import { invertMap, jacobianOf, type LinearMap, type Point, scaleFactorOf } from "./linear-map.ts";
import { alignPatch, correlations, type Crop, normalisePatch, samplePatch } from "./patch.ts";

export type { Crop };

/** Pixels, along each axis from the guess. */
const SEARCH_RADIUS = 16;

/** In samples, each of one or more pixels. */
const PATCH_RADIUS = 9;

/** A lower peak is not worth aligning. */
const MIN_SEARCH_ZNCC = 0.6;

/** The peak must exceed by this much every score that is half a patch radius or more away. */
const MIN_PEAK_MARGIN = 0.04;

/** Subtracted at the full search radius, so that in a repeated pattern the nearest peak wins. */
const DISTANCE_PENALTY = 0.15;

/** Alignment may move the peak by up to this share of the patch radius. */
const MAX_DRIFT = 0.25;

/** A homography with a larger local change of scale is ignored. */
const MAX_SCALE_CHANGE = 8;

const IDENTITY: LinearMap = [1, 0, 0, 1];

interface Search {
  /** Candidate local maps from the second photo to the first. */
  readonly maps: readonly LinearMap[];
  /**
   * Pixels per sample, tried in turn: a small patch is more accurate, a large one more distinctive.
   */
  readonly spacings: readonly number[];
  /** The ZNCC required after alignment. */
  readonly minZncc: number;
}

/** Without a homography: every 15° at three scales. So many candidates need a higher threshold. */
const UNGUIDED_SEARCH: Search = {
  maps: [1, 0.75, 1 / 0.75].flatMap((scale) =>
    Array.from({ length: 24 }, (_, step): LinearMap => {
      const angle = (step * Math.PI) / 12;
      const [cos, sin] = [scale * Math.cos(angle), scale * Math.sin(angle)];
      return [cos, -sin, sin, cos];
    }),
  ),
  spacings: [2, 4],
  minZncc: 0.86,
};

export interface SnapRequest {
  readonly point: Point;
  readonly guess: Point;
  /** A homography that is valid near the point, to compensate for the change of viewpoint. */
  readonly homography?: readonly number[];
}

/** The parts of the two photos that `snapPoint` looks at. */
export function snapRegions(request: SnapRequest, sizes: readonly [Size, Size]): [Region, Region] {
  const { maps, spacings } = searchFor(request);
  const radius = (PATCH_RADIUS + 1) * Math.max(...spacings);
  const stretches = maps.flatMap(([a, b, c, d]) => [
    Math.abs(a) + Math.abs(b),
    Math.abs(c) + Math.abs(d),
  ]);
  return [
    regionAround(request.point, Math.max(...stretches) * radius, sizes[0]),
    regionAround(request.guess, radius + SEARCH_RADIUS, sizes[1]),
  ];
}

/** Returns the guess, not `snapped`, if there is no unique correlation peak near it. */
export function snapPoint(
  crops: readonly [Crop, Crop],
  request: SnapRequest,
): { point: [number, number]; snapped: boolean } {
  const [first, second] = crops.map(({ image, region }) => ({ image: toGrey(image), region }));
  const { maps, spacings, minZncc } = searchFor(request);
  for (const spacing of spacings) {
    const found = search([first, second], request, maps, spacing);
    if (!found) continue;
    const radius = PATCH_RADIUS * spacing;
    const patch = normalisePatch(
      samplePatch(first, { centre: request.point, map: found.map, radius }),
    );
    const frame = alignPatch(patch, second, { centre: found.position, map: IDENTITY, radius });
    if (!frame) continue;
    const [x, y] = frame.centre;
    const isNearPeak =
      Math.hypot(x - found.position[0], y - found.position[1]) <= MAX_DRIFT * radius;
    if (!isNearPeak || !contains(second.region, frame.centre)) continue;
    if (dot(patch, normalisePatch(samplePatch(second, frame))) >= minZncc) {
      return { point: [x, y], snapped: true };
    }
  }
  return { point: [...request.guess], snapped: false };
}

function searchFor({ homography, point }: SnapRequest): Search {
  const map = homography && invertMap(jacobianOf(homography, point));
  const isUsable = map && Math.abs(Math.log(scaleFactorOf(map))) < Math.log(MAX_SCALE_CHANGE);
  return isUsable ? { maps: [map], spacings: [1, 2, 4], minZncc: 0.8 } : UNGUIDED_SEARCH;
}

function contains({ left, top, width, height }: Region, [x, y]: Point): boolean {
  return x >= left && x <= left + width - 1 && y >= top && y <= top + height - 1;
}

function regionAround([x, y]: Point, radius: number, { width, height }: Size): Region {
  const span = (centre: number, side: number): number[] =>
    [Math.floor(centre - radius), Math.ceil(centre + radius)].map((end) =>
      Math.min(Math.max(end, 0), side - 1),
    );
  const [[left, right], [top, bottom]] = [span(x, width), span(y, height)];
  return { left, top, width: right - left + 1, height: bottom - top + 1 };
}

/**
 * The map and the position, to the nearest sample, of the highest ZNCC peak. Null if it is low or
 * ambiguous.
 */
function search(
  [first, second]: readonly [Crop, Crop],
  { point, guess }: SnapRequest,
  maps: readonly LinearMap[],
  spacing: number,
): { map: LinearMap; position: Point } | null {
  const spaced = ([a, b, c, d]: LinearMap): LinearMap => [
    a * spacing,
    b * spacing,
    c * spacing,
    d * spacing,
  ];
  const range = SEARCH_RADIUS / spacing;
  const area = samplePatch(second, {
    centre: guess,
    map: spaced(IDENTITY),
    radius: PATCH_RADIUS + range,
  });
  const side = 2 * range + 1;
  const offsets = Array.from({ length: side * side }, (_, at): Point => [
    (at % side) - range,
    Math.floor(at / side) - range,
  ]);
  const penalties = offsets.map(([x, y]) => (DISTANCE_PENALTY * (x * x + y * y)) / range ** 2);
  const responses = maps.map((map) => {
    const patch = samplePatch(first, { centre: point, map: spaced(map), radius: PATCH_RADIUS });
    const scores = correlations(normalisePatch(patch), area).map(
      (value, at) => value - penalties[at],
    );
    return { map, scores, best: Math.max(...scores) };
  });
  const { map, scores, best } = responses.reduce((a, b) => (b.best > a.best ? b : a));
  const [x, y] = offsets[scores.indexOf(best)];
  const isApart = offsets.map(([u, v]) => Math.hypot(u - x, v - y) >= PATCH_RADIUS / 2);
  const isAmbiguous = responses.some((each) =>
    each.scores.some((score, at) => isApart[at] && score > best - MIN_PEAK_MARGIN),
  );
  if (best < MIN_SEARCH_ZNCC || isAmbiguous) return null;
  return { map, position: [guess[0] + spacing * x, guess[1] + spacing * y] };
}
