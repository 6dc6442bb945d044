/** The camera frusta and the grid of the 3D view, and the viewpoints that frame the scene. */
import { transpose } from "../../core/geometry/matrix3.ts";
import type { Size } from "../../core/image.ts";
import { type Camera, rayThrough } from "../../core/motion/camera.ts";
import { type Cloud, secondCameraCentre } from "../../core/motion/triangulate.ts";
import {
  cross,
  DEGREES_PER_RADIAN,
  dot,
  plus,
  scaled,
  times,
  unit,
  type Vector,
} from "../../core/geometry/rotation.ts";
import type { PoseSolution } from "../../core/motion/scene.ts";
import { sampleOfRows } from "../../core/points.ts";

export interface Frustum {
  readonly name: string;
  readonly colour: string;
  readonly apex: Vector;
  /** Of its base, clockwise from the photo's top left. */
  readonly corners: readonly Vector[];
  /** The two ends of each line in turn. */
  readonly lines: readonly Vector[];
}

export interface Viewpoint {
  readonly eye: Vector;
  readonly target: Vector;
}

/** It shows in both themes. */
export const GREY = "#858a96";

/** Vertical, in degrees. */
export const FIELD_OF_VIEW = 40;

export type ViewAngle = "oblique" | "above" | "front";

/**
 * Points beyond this multiple of the median depth are not framed: a few would shrink all the rest.
 */
const MAX_DEPTH_RATIO = 2.5;
const FRAMED_POINTS = 500;
const MARGIN = 1.15;
/** A frustum's depth, as a share of the scene's median depth. */
const CAMERA_SHARE = 0.12;

const GRID_CELLS = 16;
/** The grid's side, as a multiple of the scene's extent. */
const GRID_SPAN = 1.5;

export function pointAt({ positions }: Cloud, index: number): Vector {
  return [positions[3 * index], positions[3 * index + 1], positions[3 * index + 2]];
}

/** A sample of the points, sorted by depth, without the distant ones. */
export function framedPointsOf(cloud: Cloud): Vector[] {
  const sample = Array.from(sampleOfRows(cloud.rows.length, FRAMED_POINTS), (index) =>
    pointAt(cloud, index),
  );
  sample.sort((a, b) => a[2] - b[2]);
  return sample.filter((point) => point[2] <= MAX_DEPTH_RATIO * sample[sample.length >> 1][2]);
}

/** A camera's frustum, with a triangle that marks its top edge. */
export function frustumOf(
  camera: Camera,
  pose: PoseSolution,
  framedPoints: readonly Vector[],
): Pick<Frustum, "apex" | "corners" | "lines"> {
  const depth = CAMERA_SHARE * (framedPoints.at(framedPoints.length >> 1)?.[2] ?? 1);
  const apex = secondCameraCentre(pose);
  const [x, y] = camera.centre;
  // A fisheye's corners may lie at 90° or more, where a frustum has no base.
  const pinhole: Camera = { ...camera, projection: "pinhole" };
  const at = (across: number, down: number): Vector =>
    plus(apex, times(transpose(pose.rotation), rayThrough(pinhole, across * x, down * y)), depth);
  const corners = [at(0, 0), at(2, 0), at(2, 2), at(0, 2)];
  const sides = corners.flatMap((corner, i) => [apex, corner, corner, corners[(i + 1) % 4]]);
  return { apex, corners, lines: [...sides, at(0.6, 0), at(1, -0.5), at(1, -0.5), at(1.4, 0)] };
}

/** The ends of the lines of a square grid under the points, level with the first camera. */
export function gridUnder(points: readonly Vector[]): Vector[] {
  const [xs, ys, zs] = [0, 1, 2].map((axis) => points.map((point) => point[axis]));
  const [x, z] = [xs, zs].map((values) => (Math.min(...values) + Math.max(...values)) / 2);
  const half = GRID_SPAN * Math.max(x - Math.min(...xs), z - Math.min(...zs));
  const floor = Math.max(...ys);
  return Array.from({ length: GRID_CELLS + 1 }, (_, line): Vector[] => {
    const offset = half * ((2 * line) / GRID_CELLS - 1);
    return [
      [x + offset, floor, z - half],
      [x + offset, floor, z + half],
      [x - half, floor, z + offset],
      [x + half, floor, z + offset],
    ];
  }).flat();
}

/** From the scene towards the eye. The oblique one is on the side that the scene faces, so that a wall is not seen edge-on. */
export function viewDirection(angle: ViewAngle, points: readonly Vector[]): Vector {
  if (angle !== "oblique") return angle === "above" ? [0, -1, -0.01] : [0, 0, -1];
  const meanX = points.reduce((sum, [x]) => sum + x, 0) / points.length;
  const recedesRightwards = points.reduce((sum, [x, , z]) => sum + (x - meanX) * z, 0) >= 0;
  return [recedesRightwards ? 0.9 : -0.9, -0.5, -1];
}

/** The nearest viewpoint along a direction from which all the points are visible. */
export function viewpointFor(
  points: readonly Vector[],
  direction: Vector,
  { width, height }: Size,
): Viewpoint {
  const back = unit(direction);
  const right = unit(cross(back, [0, 1, 0]));
  const axes = [right, cross(back, right), back];
  const target = axes.reduce<Vector>(
    (sum, axis) => {
      const along = points.map((point) => dot(point, axis));
      return plus(sum, scaled(axis, (Math.min(...along) + Math.max(...along)) / 2));
    },
    [0, 0, 0],
  );
  const tanHalfAngle = Math.tan(FIELD_OF_VIEW / 2 / DEGREES_PER_RADIAN) / MARGIN;
  const distances = points.map((point) => {
    const [x, y, z] = axes.map((axis) => dot(plus(point, target, -1), axis));
    return z + Math.max((Math.abs(x) * height) / width, Math.abs(y)) / tanHalfAngle;
  });
  return { target, eye: plus(target, back, Math.max(...distances)) };
}
