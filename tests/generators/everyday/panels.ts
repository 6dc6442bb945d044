import { move, type RigidMotion, type Vector } from "../space.ts";

/** An opaque rectangle, in metres. Everyday scenes are built of nothing else. */
export interface Panel {
  readonly centre: Vector;
  /** Unit vectors along its width and its height. */
  readonly axes: readonly [Vector, Vector];
  readonly size: readonly [number, number];
}

/** A place on a panel: metres from its centre along each of its axes. */
export type Place = readonly [number, number];

export const VERTICAL: Vector = [0, 1, 0];
/** How far the ground lies below the first camera, in metres. */
const EYE_HEIGHT = 1.6;

export const GROUND: Panel = {
  centre: [0, EYE_HEIGHT, 0],
  axes: [
    [1, 0, 0],
    [0, 0, 1],
  ],
  size: [400, 400],
};

/** An upright panel that faces the camera, but for a turn of `heading` radians about the vertical. */
export function board(centre: Vector, size: Panel["size"], heading = 0): Panel {
  return { centre, axes: [[Math.cos(heading), 0, Math.sin(heading)], VERTICAL], size };
}

/** A wall that stands on the ground between two places, each given as x and z. */
export function wall([x1, z1]: Place, [x2, z2]: Place, height: number): Panel {
  return board(
    [(x1 + x2) / 2, EYE_HEIGHT - height / 2, (z1 + z2) / 2],
    [Math.hypot(x2 - x1, z2 - z1), height],
    Math.atan2(z2 - z1, x2 - x1),
  );
}

/** The sides and the lid of a box that stands on the ground, with its length along `heading`. */
export function box([x, z]: Place, [length, height, breadth]: Vector, heading: number): Panel[] {
  const [cos, sin] = [Math.cos(heading), Math.sin(heading)];
  const lid: Panel = {
    centre: [x, EYE_HEIGHT - height, z],
    axes: [
      [cos, 0, sin],
      [-sin, 0, cos],
    ],
    size: [length, breadth],
  };
  const corners = [-1, 1, 1, -1].map((end, corner): Place => {
    const top = pointOn(lid, [(end * length) / 2, (corner < 2 ? -breadth : breadth) / 2]);
    return [top[0], top[2]];
  });
  return [lid, ...corners.map((corner, i) => wall(corner, corners[(i + 1) % 4], height))];
}

export function pointOn({ centre, axes }: Panel, [u, v]: Place): Vector {
  const along = (i: number): number => centre[i] + u * axes[0][i] + v * axes[1][i];
  return [along(0), along(1), along(2)];
}

export function movePanel({ centre, axes, size }: Panel, motion: RigidMotion): Panel {
  const turn: RigidMotion = { ...motion, pivot: [0, 0, 0], shift: [0, 0, 0] };
  return { centre: move(centre, motion), axes: [move(axes[0], turn), move(axes[1], turn)], size };
}

/** The nearest panel on a ray from the origin, and the place where the ray meets it. */
export function firstHit(
  panels: readonly Panel[],
  ray: Vector,
): { index: number; place: Place } | null {
  let hit = null;
  let nearest = Infinity;
  for (let index = 0; index < panels.length; index++) {
    const { centre, axes, size } = panels[index];
    const depth = volume(centre, axes[0], axes[1]) / volume(ray, axes[0], axes[1]);
    if (!(depth > 0 && depth < nearest)) continue;
    const u = depth * dot(ray, axes[0]) - dot(centre, axes[0]);
    const v = depth * dot(ray, axes[1]) - dot(centre, axes[1]);
    if (2 * Math.abs(u) > size[0] || 2 * Math.abs(v) > size[1]) continue;
    hit = { index, place: [u, v] as const };
    nearest = depth;
  }
  return hit;
}

function dot(a: Vector, b: Vector): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/** The triple product a · (b × c). */
function volume(a: Vector, b: Vector, c: Vector): number {
  return (
    a[0] * (b[1] * c[2] - b[2] * c[1]) +
    a[1] * (b[2] * c[0] - b[0] * c[2]) +
    a[2] * (b[0] * c[1] - b[1] * c[0])
  );
}
