import type { Point } from "../paint/canvas.ts";
import { arc, outline, TAU } from "../paint/shapes.ts";
import { addScaled, rotateY, type Side, type Solid, type Vector } from "../scene.ts";

/** One side of a solid, which has one texture of this size in metres. */
export interface Surface {
  readonly solid: Solid;
  readonly side: Side;
  readonly width: number;
  readonly height: number;
}

/** A flat piece of a surface. The texture's point (s, t) lies at origin + s · across + t · down. */
export interface Facet {
  readonly surface: Surface;
  /** In the solid's own frame. */
  readonly origin: Vector;
  readonly across: Vector;
  readonly down: Vector;
  /** A closed convex outline in the texture, clockwise. */
  readonly corners: readonly Point[];
}

const WALLS = ["front", "right", "back", "left"] as const;
const RIGHT: Vector = [1, 0, 0];
const DOWN: Vector = [0, -1, 0];

export function facetsOf(solid: Solid): Facet[] {
  const walls = solid.shape === "box" ? boxWalls(solid) : cylinderWall(solid);
  return [...walls, cap(solid, "top"), cap(solid, "bottom")];
}

function boxWalls(solid: Solid): Facet[] {
  const [boxWidth, height, boxDepth] = solid.size;
  return WALLS.map((side, quarter) => {
    const [width, depth] = quarter % 2 ? [boxDepth, boxWidth] : [boxWidth, boxDepth];
    return {
      surface: { solid, side, width, height },
      origin: rotateY([-width / 2, height, depth / 2], 90 * quarter),
      across: rotateY(RIGHT, 90 * quarter),
      down: DOWN,
      corners: outline([0, 0, width, height]),
    };
  });
}

/** As many strips as the cap has edges, with the middle of the texture at the front. */
function cylinderWall(solid: Solid): Facet[] {
  const [diameter, height] = solid.size;
  const strips = arc([0, 0], 1).length - 1;
  const stripWidth = diameter * Math.sin(TAU / strips / 2);
  const surface: Surface = { solid, side: "front", width: strips * stripWidth, height };
  return Array.from({ length: strips }, (_, strip) => {
    const edge = rotateY([0, height, -diameter / 2], (360 * strip) / strips);
    const across = rotateY(RIGHT, 180 + (360 * (strip + 0.5)) / strips);
    const origin = addScaled(edge, -strip * stripWidth, across);
    const corners = outline([strip * stripWidth, 0, stripWidth, height]);
    return { surface, origin, across, down: DOWN, corners };
  });
}

function cap(solid: Solid, side: "top" | "bottom"): Facet {
  const [width, height, depth] = solid.size;
  const towards = side === "top" ? 1 : -1;
  return {
    surface: { solid, side, width, height: depth },
    origin: [-width / 2, side === "top" ? height : 0, (-towards * depth) / 2],
    across: RIGHT,
    down: [0, 0, towards],
    corners:
      solid.shape === "box"
        ? outline([0, 0, width, depth])
        : arc([width / 2, depth / 2], width / 2),
  };
}
