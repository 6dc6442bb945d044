/** The camera frusta of the 3D view, and the viewpoints that frame the scene. */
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
  /** The two ends of each line in turn. */
  readonly lines: readonly Vector[];
}

export interface Viewpoint {
  readonly eye: Vector;
  readonly target: Vector;
}

/** Vertical, in degrees. */
export const FIELD_OF_VIEW = 40;

/** From the scene towards the eye. */
export const VIEW_DIRECTIONS = {
  oblique: [0.9, -0.5, -1],
  above: [0, -1, -0.01],
  front: [0, 0, -1],
} satisfies Record<string, Vector>;

/**
 * Points beyond this multiple of the median depth are not framed: a few would shrink all the rest.
 */
const MAX_DEPTH_RATIO = 2.5;
const FRAMED_POINTS = 500;
const MARGIN = 1.15;
/** A frustum's depth, as a share of the scene's median depth. */
const CAMERA_SHARE = 0.08;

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
): Pick<Frustum, "apex" | "lines"> {
  const depth = CAMERA_SHARE * (framedPoints.at(framedPoints.length >> 1)?.[2] ?? 1);
  const apex = secondCameraCentre(pose);
  const [x, y] = camera.centre;
  // A fisheye's corners may lie at 90° or more, where a frustum has no base.
  const pinhole: Camera = { ...camera, projection: "pinhole" };
  const at = (across: number, down: number): Vector =>
    plus(apex, times(transpose(pose.rotation), rayThrough(pinhole, across * x, down * y)), depth);
  const corners = [at(0, 0), at(2, 0), at(2, 2), at(0, 2)];
  const sides = corners.flatMap((corner, i) => [apex, corner, corner, corners[(i + 1) % 4]]);
  return { apex, lines: [...sides, at(0.6, 0), at(1, -0.5), at(1, -0.5), at(1.4, 0)] };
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
