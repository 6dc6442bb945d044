import type { Random } from "../../core/random.ts";
import {
  type Camera,
  type Cell,
  DEGREE,
  randomAxis,
  type RigidMotion,
  SCENE_DEPTH,
  type Vector,
} from "./space.ts";

/** Something rigid that the first view sees within one cell. */
export interface Body {
  readonly centre: Vector;
  randomPoint(): Vector;
}

/** A plane that fills the cell, tilted by up to 45° from facing the camera. */
export function randomPlane(camera: Camera, cell: Cell, random: Random): Body {
  const { centreX, centreY, halfWidth, halfHeight } = cell;
  const centre = camera.pointAt(centreX, centreY, SCENE_DEPTH * random.between(0.65, 1.5));
  const slope = Math.tan(random.between(0, 45 * DEGREE)) / camera.focalLength;
  const heading = random.between(0, 2 * Math.PI);
  return {
    centre,
    randomPoint() {
      const x = random.between(-halfWidth, halfWidth);
      const y = random.between(-halfHeight, halfHeight);
      // On a plane, inverse depth is linear in the pixel.
      const nearness = 1 + slope * (x * Math.cos(heading) + y * Math.sin(heading));
      return camera.pointAt(centreX + x, centreY + y, centre[2] / nearness);
    },
  };
}

/** The near side of a lumpy ellipsoid that fits the cell and is about as deep as it is wide. */
export function randomSolid(camera: Camera, cell: Cell, random: Random): Body {
  const { centreX, centreY, halfWidth, halfHeight } = cell;
  const centre = camera.pointAt(centreX, centreY, SCENE_DEPTH * random.between(0.8, 1.2));
  const bulge = (centre[2] * Math.min(halfWidth, halfHeight)) / camera.focalLength;
  const phase = random.between(0, 2 * Math.PI);
  return {
    centre,
    randomPoint() {
      const radius = Math.sqrt(random.next());
      const angle = random.between(0, 2 * Math.PI);
      const height = Math.sqrt(1 - radius * radius) + 0.4 * radius * Math.sin(3 * angle + phase);
      return camera.pointAt(
        centreX + halfWidth * radius * Math.cos(angle),
        centreY + halfHeight * radius * Math.sin(angle),
        centre[2] - bulge * height,
      );
    },
  };
}

/** An object that was turned and pushed a little. */
export function objectMotion({ centre }: Body, random: Random): RigidMotion {
  const push = (): number => 0.07 * centre[2] * random.between(-1, 1);
  return {
    pivot: centre,
    axis: randomAxis(random),
    angle: random.between(15, 30) * DEGREE,
    shift: [push(), push(), push()],
  };
}

/** The still scene, as seen by a camera that has walked some way around its middle. */
export function cameraWalk(random: Random): RigidMotion {
  return {
    pivot: [0, 0, SCENE_DEPTH],
    axis: randomAxis(random),
    angle: random.between(12, 18) * DEGREE,
    shift: [0, 0, SCENE_DEPTH * random.between(0, 0.1)],
  };
}

/** The still scene, as seen by a camera that has turned on the spot. */
export function cameraTurn(random: Random): RigidMotion {
  const angle = random.between(2, 4) * DEGREE;
  return { pivot: [0, 0, 0], axis: randomAxis(random), angle, shift: [0, 0, 0] };
}
