import type { ModelName } from "../../../core/geometry/model-name.ts";
import type { Random } from "../../../core/random.ts";
import type { Canvas } from "./paint/canvas.ts";
import type { Colour } from "./paint/colour.ts";

/** In metres: x to the right, y up, z towards the viewer. */
export type Vector = readonly [number, number, number];

/** Paints a surface. The canvas has the surface's size in metres. */
export type Painter = (canvas: Canvas, random: Random) => void;

interface Skin {
  readonly paint: Painter;
  /** The plane or object that a correct match on this surface belongs to; 0 for none. */
  readonly label: number;
  /** Texels for each pixel that the surface's middle covers, if not the usual number. */
  readonly sharpness?: number;
}

/** Where the middle of a solid's underside is, and its turn about the vertical in degrees. */
export interface Pose {
  readonly at: Vector;
  readonly turn: number;
}

export type Side = "front" | "right" | "back" | "left" | "top" | "bottom";

/** An upright box, or an upright cylinder whose `front` wraps all the way round. */
export interface Solid {
  readonly shape: "box" | "cylinder";
  /** Width, height and depth. */
  readonly size: Vector;
  /** In the first and the second photo. */
  readonly poses: readonly [Pose, Pose];
  readonly skins: Partial<Record<Side, Skin>>;
  /** The colour of the sides that have no skin. They belong to no structure. */
  readonly colour: Colour;
  /** It shines by itself and casts no shadow, as the sky does. */
  readonly glows?: boolean;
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
  /** Linear red, green and blue of the sun or lamp, and of the light from all around. */
  readonly direct: Vector;
  readonly ambient: Vector;
  /** The angular radius of the source in radians: larger gives softer shadows. */
  readonly softness: number;
  /** How far from a solid, in metres, it dims the ambient light. */
  readonly occlusionReach: number;
}

export interface Scene {
  readonly model: ModelName;
  readonly solids: readonly Solid[];
  readonly viewpoints: readonly [Viewpoint, Viewpoint];
  readonly light: Light;
}

export function still(at: Vector, turn = 0): Solid["poses"] {
  return [
    { at, turn },
    { at, turn },
  ];
}
