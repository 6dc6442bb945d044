/**
 * The fronto-parallel view of a plane: H = K′ R K⁻¹, where R rotates the optical axis onto the
 * plane's normal.
 */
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
} from "../../geometry/rotation.ts";
import {
  type Box,
  boxAround,
  cornersOf,
  downscaleFor,
  framing,
  type Picture,
  scaledSize,
} from "./picture.ts";

/**
 * The margin around the plane's matches, as a share of their longer extent. The plane's boundary is
 * unknown.
 */
const MARGIN = 0.15;
/**
 * Matches beyond this multiple of the median depth are cropped, since on a floor they reach the
 * horizon.
 */
const MAX_DEPTH_RATIO = 3;
/**
 * If the sine of the angle between the normal and the camera's x axis is smaller, they do not
 * determine "down".
 */
const EDGE_ON = 0.3;
/** Planes whose normals have a larger cosine have no stable line of intersection. */
const PARALLEL = 0.85;
/** Degrees. A line of intersection farther from horizontal or vertical is taken to be neither. */
const MAX_CORRECTION = 25;
/**
 * A plane with fewer matches, or a smaller share of the pictured one's, is often made of mismatches.
 * Its normal would level the picture worse than the camera's x axis does.
 */
const GUIDE = { matches: 30, share: 0.1 };

export interface Facing {
  /** Towards the first camera. */
  readonly normal: Vector;
  /** The planes that move with it, each with its number of matches. */
  readonly others: readonly { readonly normal: Vector; readonly size: number }[];
}

/** `points` are the plane's matches in the first photo, as x, y, 1. */
export function frontView(
  camera: Camera,
  photo: Size,
  { normal, others }: Facing,
  points: readonly Vector[],
): Picture | null {
  const ahead = scaled(normal, -1);
  const guides = others
    .filter(({ size }) => size >= Math.max(GUIDE.matches, GUIDE.share * points.length))
    .sort((a, b) => b.size - a.size);
  const down = alignToIntersections(
    downOn(ahead),
    ahead,
    guides.map((it) => it.normal),
  );
  const rotated = product([...cross(down, ahead), ...down, ...ahead], inverseCameraMatrix(camera));
  // The third coordinate is proportional to the inverse depth.
  const inverseDepth = (point: Vector): number => times(rotated, point)[2];
  const median = points.map(inverseDepth).sort((a, b) => a - b)[points.length >> 1];
  if (!(median > 0)) return null;
  // At the median match, a pixel of the picture covers the same area as one of the photo.
  const focal = camera.focal * median ** 1.5;
  const matrix = product([focal, 0, 0, 0, focal, 0, 0, 0, 1], rotated);

  const around = widened(
    boxAround(
      matrix,
      points.filter((point) => MAX_DEPTH_RATIO * inverseDepth(point) > median),
    ),
  );
  const corners = cornersOf(photo);
  const box = corners.every((corner) => inverseDepth(corner) > 0)
    ? intersection(around, boxAround(matrix, corners))
    : around;
  const size = { width: box.right - box.left, height: box.bottom - box.top };
  if (!(size.width > 0 && size.height > 0)) return null;
  const scale = downscaleFor(size, photo);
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

/**
 * Walls, floors and roofs intersect in horizontal or vertical lines, which correct the estimate of
 * "down".
 */
function alignToIntersections(down: Vector, ahead: Vector, others: readonly Vector[]): Vector {
  const candidates = others
    .filter((other) => Math.abs(dot(other, ahead)) < PARALLEL)
    .flatMap((other) => {
      const edge = unit(cross(other, ahead));
      return [edge, cross(edge, ahead)].flatMap((axis) => [axis, scaled(axis, -1)]);
    });
  return candidates.find((axis) => degreesBetween(axis, down) < MAX_CORRECTION) ?? down;
}

function widened({ left, top, right, bottom }: Box): Box {
  const margin = MARGIN * Math.max(right - left, bottom - top);
  return { left: left - margin, top: top - margin, right: right + margin, bottom: bottom + margin };
}

function intersection(a: Box, b: Box): Box {
  return {
    left: Math.max(a.left, b.left),
    top: Math.max(a.top, b.top),
    right: Math.min(a.right, b.right),
    bottom: Math.min(a.bottom, b.bottom),
  };
}
