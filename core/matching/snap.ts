/** Moves a guessed point of the second photo onto the detail that a point of the first shows. */
import { dot } from "../geometry/vectors.ts";
import type { Region, Size } from "../image.ts";
import { toGrey } from "./grey.ts";
import { invertMap, slopeOf, zoomOf, type LinearMap, type Point } from "./linear-map.ts";
import { align, correlations, cutPatch, standardise, type Crop } from "./patch.ts";

export type { Crop };

/** How far from the guess the detail is sought, in pixels along each axis. */
const REACH = 16;

/** The search compares patches of this radius, in samples of one or more pixels. */
const SEARCH_RADIUS = 9;

/** The least correlation for a place to be worth aligning. */
const PROMISING = 0.6;

/** The best place must beat all others, half a patch radius or more away, by this correlation. */
const LEAST_LEAD = 0.04;

/** The correlation that a place loses at full reach, so that of repeated details the nearest wins. */
const DISTANCE_COST = 0.15;

/** Alignment may move the place that the search found by up to this share of the patch radius. */
const MOST_DRIFT = 0.25;

/** A homography that enlarges or shrinks by more than this near the point is not believed. */
const MOST_ZOOM = 8;

const UPRIGHT: LinearMap = [1, 0, 0, 1];

interface Search {
  /** Ways in which a step in the second photo may look in the first. */
  readonly maps: readonly LinearMap[];
  /** Pixels to a sample, tried in turn: a small patch is the most exact, a large one the surest. */
  readonly spacings: readonly number[];
  /** The least correlation once the patch is aligned. */
  readonly convincing: number;
}

/** With no homography, every 15° at three sizes. So many tries call for more proof. */
const BLIND_SEARCH: Search = {
  maps: [1, 0.75, 1 / 0.75].flatMap((zoom) =>
    Array.from({ length: 24 }, (_, turn): LinearMap => {
      const angle = (turn * Math.PI) / 12;
      const [cos, sin] = [zoom * Math.cos(angle), zoom * Math.sin(angle)];
      return [cos, -sin, sin, cos];
    }),
  ),
  spacings: [2, 4],
  convincing: 0.86,
};

export interface SnapRequest {
  readonly point: Point;
  readonly guess: Point;
  /** A homography that holds near the point, to undo the change of view. */
  readonly homography?: readonly number[];
}

/** The parts of the two photos that `snapPoint` looks at. */
export function snapRegions(request: SnapRequest, sizes: readonly [Size, Size]): [Region, Region] {
  const { maps, spacings } = searchFor(request);
  const radius = (SEARCH_RADIUS + 1) * Math.max(...spacings);
  const stretches = maps.flatMap(([a, b, c, d]) => [
    Math.abs(a) + Math.abs(b),
    Math.abs(c) + Math.abs(d),
  ]);
  return [
    regionAround(request.point, Math.max(...stretches) * radius, sizes[0]),
    regionAround(request.guess, radius + REACH, sizes[1]),
  ];
}

/** The guess itself comes back, not `snapped`, if no one place near it looks like the point. */
export function snapPoint(
  crops: readonly [Crop, Crop],
  request: SnapRequest,
): { point: [number, number]; snapped: boolean } {
  const [first, second] = crops.map(({ image, region }) => ({ image: toGrey(image), region }));
  const { maps, spacings, convincing } = searchFor(request);
  for (const spacing of spacings) {
    const found = search([first, second], request, maps, spacing);
    if (!found) continue;
    const radius = SEARCH_RADIUS * spacing;
    const patch = standardise(cutPatch(first, { centre: request.point, map: found.map, radius }));
    const frame = align(patch, second, { centre: found.place, map: UPRIGHT, radius });
    if (!frame) continue;
    const [x, y] = frame.centre;
    const isSettled = Math.hypot(x - found.place[0], y - found.place[1]) <= MOST_DRIFT * radius;
    if (!isSettled || !contains(second.region, frame.centre)) continue;
    if (dot(patch, standardise(cutPatch(second, frame))) >= convincing) {
      return { point: [x, y], snapped: true };
    }
  }
  return { point: [...request.guess], snapped: false };
}

function searchFor({ homography, point }: SnapRequest): Search {
  const map = homography && invertMap(slopeOf(homography, point));
  const isUsable = map && Math.abs(Math.log(zoomOf(map))) < Math.log(MOST_ZOOM);
  return isUsable ? { maps: [map], spacings: [1, 2, 4], convincing: 0.8 } : BLIND_SEARCH;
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

/** The map and the place, to the nearest sample, at which the point looks most alike, if one stands out. */
function search(
  [first, second]: readonly [Crop, Crop],
  { point, guess }: SnapRequest,
  maps: readonly LinearMap[],
  spacing: number,
): { map: LinearMap; place: Point } | null {
  const spaced = ([a, b, c, d]: LinearMap): LinearMap => [
    a * spacing,
    b * spacing,
    c * spacing,
    d * spacing,
  ];
  const reach = REACH / spacing;
  const area = cutPatch(second, {
    centre: guess,
    map: spaced(UPRIGHT),
    radius: SEARCH_RADIUS + reach,
  });
  const side = 2 * reach + 1;
  const steps = Array.from({ length: side * side }, (_, at): Point => [
    (at % side) - reach,
    Math.floor(at / side) - reach,
  ]);
  const costs = steps.map(([x, y]) => (DISTANCE_COST * (x * x + y * y)) / reach ** 2);
  const tries = maps.map((map) => {
    const patch = cutPatch(first, { centre: point, map: spaced(map), radius: SEARCH_RADIUS });
    const scores = correlations(standardise(patch), area).map((value, at) => value - costs[at]);
    return { map, scores, best: Math.max(...scores) };
  });
  const { map, scores, best } = tries.reduce((a, b) => (b.best > a.best ? b : a));
  const [x, y] = steps[scores.indexOf(best)];
  const isApart = steps.map(([u, v]) => Math.hypot(u - x, v - y) >= SEARCH_RADIUS / 2);
  const isRivalled = tries.some((each) =>
    each.scores.some((score, at) => isApart[at] && score > best - LEAST_LEAD),
  );
  if (best < PROMISING || isRivalled) return null;
  return { map, place: [guess[0] + spacing * x, guess[1] + spacing * y] };
}
