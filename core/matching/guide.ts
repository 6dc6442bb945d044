/** Where a structure expects a point of the first photo to appear in the second. */
import KDBush from "kdbush";
import type { FittedModel } from "../geometry/fitted-model.ts";
import type { ModelName } from "../geometry/model-name.ts";
import { transfer } from "../geometry/two-view.ts";
import { divideMaps, mapStep, slopeOf, zoomOf, type LinearMap, type Point } from "./linear-map.ts";

/** A point is near a structure within this many of the usual gaps between its matches… */
const REACH_GAPS = 2;

/** …or, if they are dense, within this many searched pixels. */
const LEAST_REACH = 24;

/** Depth bends a motion away from its affine map by up to this share of the way from a match. */
const PARALLAX_SHARE = 0.4;

type Row = readonly number[];

interface GuidingStructure {
  readonly model: ModelName;
  readonly fitted: FittedModel;
  readonly members: readonly Row[];
}

export interface Expectation {
  readonly place: Point;
  /** How far from `place` the point may be for want of its depth, in pixels. */
  readonly slack: number;
  readonly map: LinearMap;
}

/** Gives null for a point that is not near the structure's matches. */
export type Guide = (point: Point) => Expectation | null;

/** How far from a structure's matches it is still sought, in pixels. */
export function reachOf(members: readonly Row[], pixelSize: number): number {
  // Points that fill a rectangle evenly have a variance of a twelfth of each side's square.
  const gap = Math.sqrt((12 * zoomOf(covariance(members, 0))) / members.length) || 0;
  return Math.max(REACH_GAPS * gap, LEAST_REACH * pixelSize);
}

export function guideOf(structure: GuidingStructure, reach: number): Guide {
  const { members } = structure;
  const meanMap = divideMaps(covariance(members, 2), covariance(members, 0));
  const index = indexPoints(members.length, (member) => [members[member][0], members[member][1]]);

  return (point) => {
    const [x, y] = point;
    const near = index.within(x, y, reach).map((member) => members[member]);
    if (near.length === 0) return null;
    if (structure.model === "homography") {
      const h = structure.fitted.parameters;
      return { place: transfer(h, x, y), slack: 0, map: slopeOf(h, point) };
    }
    const squaredGap = ([x1, y1]: Row): number => (x1 - x) ** 2 + (y1 - y) ** 2;
    const [x1, y1, x2, y2] = near.reduce((a, b) => (squaredGap(b) < squaredGap(a) ? b : a));
    const [dx, dy] = mapStep(meanMap, x - x1, y - y1);
    return { place: [x2 + dx, y2 + dy], slack: PARALLAX_SHARE * Math.hypot(dx, dy), map: meanMap };
  };
}

export function indexPoints(count: number, pointAt: (index: number) => Point): KDBush {
  const index = new KDBush(count);
  for (let at = 0; at < count; at++) index.add(...pointAt(at));
  return index.finish();
}

/** Of the two columns from `column` with the first photo's two. */
function covariance(rows: readonly Row[], column: number): LinearMap {
  const mean = (valueOf: (row: Row) => number): number =>
    rows.reduce((sum, row) => sum + valueOf(row), 0) / rows.length;
  const centre = [0, 1, 2, 3].map((axis) => mean((row) => row[axis]));
  const of = (a: number, b: number): number =>
    mean((row) => (row[a] - centre[a]) * (row[b] - centre[b]));
  return [of(column, 0), of(column, 1), of(column + 1, 0), of(column + 1, 1)];
}
