/** Where the cameras are drawn in the 3D view, and from where the scene is first seen. */
import { transpose } from "../../core/geometry/matrix3.ts";
import type { Size } from "../../core/image.ts";
import { type Camera, rayThrough } from "../../core/motion/camera.ts";
import { type Cloud, secondCentre } from "../../core/motion/cloud.ts";
import {
  cross,
  DEGREES_PER_RADIAN,
  dot,
  plus,
  scaled,
  times,
  unit,
  type Vector,
} from "../../core/motion/rotation.ts";
import type { Reading } from "../../core/motion/scene.ts";
import { sampleOfRows } from "../../core/points.ts";

export interface Frustum {
  readonly name: string;
  readonly colour: string;
  readonly apex: Vector;
  /** The two ends of each line in turn. */
  readonly lines: readonly Vector[];
}

export interface Standpoint {
  readonly eye: Vector;
  readonly target: Vector;
}

/** Degrees, from top to bottom. */
export const FIELD_OF_VIEW = 40;

/** From the scene towards the eye. */
export const ANGLES = {
  aslant: [0.9, -0.5, -1],
  above: [0, -1, -0.01],
  front: [0, 0, -1],
} satisfies Record<string, Vector>;

/** Points so many times as far as the middle one need not be in sight: a few would shrink all else. */
const FARTHEST = 2.5;
const FRAMED_POINTS = 500;
const MARGIN = 1.15;
/** A camera's depth, as a share of the scene's. */
const CAMERA_SHARE = 0.08;

export function pointAt({ positions }: Cloud, index: number): Vector {
  return [positions[3 * index], positions[3 * index + 1], positions[3 * index + 2]];
}

/** A sample of the points, the nearest first, without the farthest. */
export function bulkOf(cloud: Cloud): Vector[] {
  const sample = Array.from(sampleOfRows(cloud.rows.length, FRAMED_POINTS), (index) =>
    pointAt(cloud, index),
  );
  sample.sort((a, b) => a[2] - b[2]);
  return sample.filter((point) => point[2] <= FARTHEST * sample[sample.length >> 1][2]);
}

/** A pyramid over the photo's frame, with a peak on its top edge. */
export function frustumOf(
  camera: Camera,
  pose: Reading,
  bulk: readonly Vector[],
): Pick<Frustum, "apex" | "lines"> {
  const depth = CAMERA_SHARE * (bulk.at(bulk.length >> 1)?.[2] ?? 1);
  const apex = secondCentre(pose);
  const [x, y] = camera.centre;
  const at = (across: number, down: number): Vector =>
    plus(apex, times(transpose(pose.rotation), rayThrough(camera, across * x, down * y)), depth);
  const corners = [at(0, 0), at(2, 0), at(2, 2), at(0, 2)];
  const sides = corners.flatMap((corner, i) => [apex, corner, corner, corners[(i + 1) % 4]]);
  return { apex, lines: [...sides, at(0.6, 0), at(1, -0.5), at(1, -0.5), at(1.4, 0)] };
}

/** The nearest place in a direction from which all the points are in sight. */
export function standpointFor(
  points: readonly Vector[],
  angle: Vector,
  { width, height }: Size,
): Standpoint {
  const back = unit(angle);
  const right = unit(cross(back, [0, 1, 0]));
  const axes = [right, cross(back, right), back];
  const target = axes.reduce<Vector>(
    (sum, axis) => {
      const along = points.map((point) => dot(point, axis));
      return plus(sum, scaled(axis, (Math.min(...along) + Math.max(...along)) / 2));
    },
    [0, 0, 0],
  );
  const slope = Math.tan(FIELD_OF_VIEW / 2 / DEGREES_PER_RADIAN) / MARGIN;
  const distances = points.map((point) => {
    const [x, y, z] = axes.map((axis) => dot(plus(point, target, -1), axis));
    return z + Math.max((Math.abs(x) * height) / width, Math.abs(y)) / slope;
  });
  return { target, eye: plus(target, back, Math.max(...distances)) };
}
