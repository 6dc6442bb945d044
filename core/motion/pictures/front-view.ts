/** A plane as a camera would see it from straight ahead. */
import type { Size } from "../../image.ts";
import { type Camera, inverseCameraMatrix } from "../camera.ts";
import {
  cross,
  degreesBetween,
  dot,
  plus,
  product,
  scaled,
  times,
  unit,
  type Vector,
} from "../rotation.ts";
import {
  type Box,
  boxAround,
  cornersOf,
  framing,
  type Picture,
  scaledSize,
  shrinkFor,
} from "./picture.ts";

/** Round the plane's matches, as a share of their longer extent. Nothing says where the plane ends. */
const MARGIN = 0.15;
/** Matches so many times farther than the middle one are left outside: on a floor they run to the horizon. */
const FARTHEST = 3;
/** The sine of the angle to the camera's x axis under which a normal no longer says which way is down. */
const EDGE_ON = 0.3;
/** The cosine of the angle under which two planes meet in no clear line. */
const PARALLEL = 0.85;
/** Degrees. A line of meeting that is farther from level or plumb is taken to be neither. */
const MOST_CORRECTION = 25;

export interface Facing {
  /** Towards the first camera. */
  readonly normal: Vector;
  /** The normals of the planes that move with it, the largest first. */
  readonly others: readonly Vector[];
}

/** `places` are the plane's matches in the first photo, as x, y, 1. */
export function frontView(
  camera: Camera,
  photo: Size,
  { normal, others }: Facing,
  places: readonly Vector[],
): Picture | null {
  const ahead = scaled(normal, -1);
  const down = squaredUp(downOn(ahead), ahead, others);
  const turned = product([...cross(down, ahead), ...down, ...ahead], inverseCameraMatrix(camera));
  // The third coordinate is in proportion to one over the depth.
  const nearness = (place: Vector): number => times(turned, place)[2];
  const middle = places.map(nearness).sort((a, b) => a - b)[places.length >> 1];
  if (!(middle > 0)) return null;
  // At the middle match, a pixel of the picture covers as much as one of the photo.
  const focal = camera.focal * middle ** 1.5;
  const matrix = product([focal, 0, 0, 0, focal, 0, 0, 0, 1], turned);

  const around = widened(
    boxAround(
      matrix,
      places.filter((place) => FARTHEST * nearness(place) > middle),
    ),
  );
  const corners = cornersOf(photo);
  const box = corners.every((corner) => nearness(corner) > 0)
    ? overlap(around, boxAround(matrix, corners))
    : around;
  const size = { width: box.right - box.left, height: box.bottom - box.top };
  if (!(size.width > 0 && size.height > 0)) return null;
  const scale = shrinkFor(size, photo);
  return { view: 0, matrix: product(framing(box, scale), matrix), ...scaledSize(size, scale) };
}

/** A camera is mostly held level, so a wall's verticals are at right angles to its x axis. */
function downOn(ahead: Vector): Vector {
  const level = cross(ahead, [1, 0, 0]);
  if (Math.hypot(...level) < EDGE_ON) return unit(plus([0, 1, 0], ahead, -ahead[1]));
  // For a wall that the camera looks away from, the cross product points up.
  const isWall = Math.abs(ahead[1]) < Math.SQRT1_2;
  return unit(isWall && dot(level, [0, 1, 0]) < 0 ? scaled(level, -1) : level);
}

/** Walls, floors and roofs meet in lines that are level or plumb, and so these correct a guess of down. */
function squaredUp(down: Vector, ahead: Vector, others: readonly Vector[]): Vector {
  const candidates = others
    .filter((other) => Math.abs(dot(other, ahead)) < PARALLEL)
    .flatMap((other) => {
      const edge = unit(cross(other, ahead));
      return [edge, cross(edge, ahead)].flatMap((axis) => [axis, scaled(axis, -1)]);
    });
  return candidates.find((axis) => degreesBetween(axis, down) < MOST_CORRECTION) ?? down;
}

function widened({ left, top, right, bottom }: Box): Box {
  const margin = MARGIN * Math.max(right - left, bottom - top);
  return { left: left - margin, top: top - margin, right: right + margin, bottom: bottom + margin };
}

function overlap(a: Box, b: Box): Box {
  return {
    left: Math.max(a.left, b.left),
    top: Math.max(a.top, b.top),
    right: Math.min(a.right, b.right),
    bottom: Math.min(a.bottom, b.bottom),
  };
}
