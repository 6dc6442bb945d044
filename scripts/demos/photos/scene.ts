/** The description of a scene, and the vector algebra on it. */
import type { ModelName } from "../../../core/geometry/model-name.ts";
import type { Random } from "../../../core/random.ts";
import type { Canvas } from "./paint/canvas.ts";
import type { Colour } from "./paint/colour.ts";

/** In metres: x to the right, y up, z towards the viewer. */
export type Vector = readonly [number, number, number];

/** Paints a surface. The canvas has the surface's size in metres. */
export type Painter = (canvas: Canvas, random: Random) => void;

interface Material {
  readonly paint: Painter;
  /** The plane or object that a correct match on this surface belongs to; 0 for none. */
  readonly label: number;
  /** At the surface's centre, if not the default. */
  readonly texelsPerPixel?: number;
}

/** The centre of a solid's base, and its rotation about the vertical axis in degrees. */
export interface Pose {
  readonly at: Vector;
  readonly yaw: number;
}

export type Side = "front" | "right" | "back" | "left" | "top" | "bottom";

/** An upright box, or an upright cylinder whose `front` wraps all the way round. */
export interface Solid {
  readonly shape: "box" | "cylinder";
  /** Width, height and depth. */
  readonly size: Vector;
  /** In the first and the second photo. */
  readonly poses: readonly [Pose, Pose];
  readonly materials: Partial<Record<Side, Material>>;
  /** The colour of the sides without a material. They belong to no structure. */
  readonly colour: Colour;
  /** It is unlit and casts no shadow, like the sky. */
  readonly emissive?: boolean;
}

interface Viewpoint {
  readonly eye: Vector;
  readonly target: Vector;
  /** In picture widths. */
  readonly focalLength: number;
}

export interface Light {
  /** Towards the sun or lamp. */
  readonly direction: Vector;
  /** Linear RGB of the direct and of the ambient light. */
  readonly direct: Vector;
  readonly ambient: Vector;
  /** The angular radius of the source in radians: larger gives softer shadows. */
  readonly softness: number;
  /** Metres. The range of ambient occlusion. */
  readonly occlusionRadius: number;
}

export interface Scene {
  readonly model: ModelName;
  readonly solids: readonly Solid[];
  readonly viewpoints: readonly [Viewpoint, Viewpoint];
  readonly light: Light;
}

export function still(at: Vector, yaw = 0): Solid["poses"] {
  return [
    { at, yaw },
    { at, yaw },
  ];
}

/** a + factor · b */
export function addScaled(a: Vector, factor: number, b: Vector): Vector {
  return [a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]];
}

export function dot(a: Vector, b: Vector): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function cross(a: Vector, b: Vector): Vector {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

export function unit(vector: Vector): Vector {
  return addScaled([0, 0, 0], 1 / Math.hypot(...vector), vector);
}

/** Rotates about the vertical axis, anticlockwise as seen from above. */
export function rotateY([x, y, z]: Vector, degrees: number): Vector {
  const angle = (degrees * Math.PI) / 180;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return [cos * x + sin * z, y, cos * z - sin * x];
}

/** From a solid's own frame into the scene's. */
export function toWorld(point: Vector, { at, yaw }: Pose): Vector {
  return addScaled(at, 1, rotateY(point, yaw));
}
