import type { Size } from "../../core/image.ts";
import type { Random } from "../../core/random.ts";

/** In the first camera's frame: x to the right, y down, z ahead. */
export type Vector = readonly [number, number, number];

/** A turn of `angle` radians about `axis` through `pivot`, then a shift. */
export interface RigidMotion {
  readonly pivot: Vector;
  readonly axis: Vector;
  readonly angle: number;
  readonly shift: Vector;
}

/** A rectangle of the first view, in pixels. */
export interface Cell {
  readonly centreX: number;
  readonly centreY: number;
  readonly halfWidth: number;
  readonly halfHeight: number;
}

export const DEGREE = Math.PI / 180;
/** How far ahead the middle of the scene lies. The unit is arbitrary. */
export const SCENE_DEPTH = 6;
/** The share of the picture, and then of each cell, that structures fill. */
const PICTURE_FILL = 0.9;
const CELL_FILL = 0.92;

/** A pinhole camera whose focal length is its longer side: a 53° field of view. */
export class Camera {
  readonly focalLength: number;

  constructor(readonly size: Size) {
    this.focalLength = Math.max(size.width, size.height);
  }

  project([x, y, z]: Vector): [number, number] {
    const { focalLength, size } = this;
    return [size.width / 2 + (focalLength * x) / z, size.height / 2 + (focalLength * y) / z];
  }

  pointAt(x: number, y: number, depth: number): Vector {
    const perPixel = depth / this.focalLength;
    return [(x - this.size.width / 2) * perPixel, (y - this.size.height / 2) * perPixel, depth];
  }

  sees(point: Vector): boolean {
    const [x, y] = this.project(point);
    return point[2] > 0 && x >= 0 && y >= 0 && x < this.size.width && y < this.size.height;
  }

  randomPixel(random: Random): [number, number] {
    return [random.between(0, this.size.width), random.between(0, this.size.height)];
  }

  /** Divides the picture into rows of cells that do not overlap, and deals them out. */
  cells(count: number, random: Random): Cell[] {
    const { width, height } = this.size;
    const rows = Math.max(1, Math.min(count, Math.round(Math.sqrt((count * height) / width))));
    const cells = Array.from({ length: rows }, (_, row) => {
      const columns = Math.floor((count + row) / rows);
      return Array.from({ length: columns }, (_, column) => ({
        centreX: width * (0.5 + PICTURE_FILL * ((column + 0.5) / columns - 0.5)),
        centreY: height * (0.5 + PICTURE_FILL * ((row + 0.5) / rows - 0.5)),
        halfWidth: (PICTURE_FILL * CELL_FILL * width) / columns / 2,
        halfHeight: (PICTURE_FILL * CELL_FILL * height) / rows / 2,
      }));
    }).flat();
    return Array.from(random.permutation(count), (index) => cells[index]);
  }
}

/** Rodrigues' formula. `progress` runs from 0, at rest, to 1. */
export function move(point: Vector, motion: RigidMotion, progress = 1): Vector {
  const { pivot, axis, shift } = motion;
  const cos = Math.cos(progress * motion.angle);
  const sin = Math.sin(progress * motion.angle);
  const arm = point.map((value, i) => value - pivot[i]);
  const along = (axis[0] * arm[0] + axis[1] * arm[1] + axis[2] * arm[2]) * (1 - cos);
  const moved = (i: number, j: number, k: number): number =>
    pivot[i] +
    progress * shift[i] +
    arm[i] * cos +
    (axis[j] * arm[k] - axis[k] * arm[j]) * sin +
    axis[i] * along;
  return [moved(0, 1, 2), moved(1, 2, 0), moved(2, 0, 1)];
}

/** A unit axis that lies mostly across the view, since a turn about the line of sight shows no depth. */
export function randomAxis(random: Random): Vector {
  const heading = random.between(0, 2 * Math.PI);
  const ahead = random.between(-0.4, 0.4);
  const across = Math.sqrt(1 - ahead * ahead);
  return [across * Math.cos(heading), across * Math.sin(heading), ahead];
}
