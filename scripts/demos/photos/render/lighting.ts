/** Soft shadows and ambient occlusion from the solids' signed distance functions. */
import { transfer } from "../../../../core/geometry/two-view.ts";
import {
  addScaled,
  dot,
  type Light,
  rotateY,
  type Scene,
  type Solid,
  unit,
  type Vector,
} from "../scene.ts";
import type { ProjectedFacet } from "./projection.ts";

/** Golden-section steps in the search for a ray's closest approach to a solid. */
const SEARCH_STEPS = 9;
const GOLDEN = (Math.sqrt(5) - 1) / 2;
/** The share of ambient light that a solid blocks where it touches a surface. */
const CONTACT_OCCLUSION = 0.62;

/**
 * The RGB gains that the light at a point applies to a solid's albedo. No shadow's edge is sharper
 * than `blur` metres.
 */
export type Illuminate = (point: Vector, normal: Vector, solid: Solid, blur: number) => number[];

export function lightScene({ solids, light }: Scene, view: 0 | 1): Illuminate {
  const direction = unit(light.direction);
  const occluders = solids
    .filter(({ emissive }) => !emissive)
    .map((solid) => new Occluder(solid, view));
  return (point, normal, solid, blur) => {
    if (solid.emissive) return [1, 1, 1];
    let direct = Math.max(0, dot(normal, direction));
    let ambient = 0.85 + 0.15 * normal[1];
    for (const occluder of occluders) {
      if (occluder.solid === solid) continue;
      if (direct > 0) direct *= occluder.directVisibility(point, direction, light.softness, blur);
      ambient *= occluder.ambientVisibility(point, normal, light);
    }
    // The square root is close enough to a display's gamma.
    const gain = (channel: number): number =>
      Math.sqrt(light.direct[channel] * direct + light.ambient[channel] * ambient);
    return [gain(0), gain(1), gain(2)];
  };
}

class Occluder {
  private readonly centre: Vector;
  private readonly half: Vector;
  private readonly radius: number;
  /** The solid's own x axis in the scene. */
  private readonly axis: Vector;

  constructor(
    readonly solid: Solid,
    view: 0 | 1,
  ) {
    const { at, yaw } = solid.poses[view];
    this.half = addScaled([0, 0, 0], 0.5, solid.size);
    this.centre = addScaled(at, this.half[1], [0, 1, 0]);
    this.radius = Math.hypot(...this.half);
    this.axis = rotateY([1, 0, 0], yaw);
  }

  /**
   * The visible fraction of the light source, from the smallest angle between the ray and the
   * solid.
   */
  directVisibility(point: Vector, direction: Vector, softness: number, blur: number): number {
    const toCentre = addScaled(this.centre, -1, point);
    const along = dot(toCentre, direction);
    const radius = this.radius + softness * (along + this.radius) + blur;
    if (along < -this.radius || dot(toCentre, toCentre) - along * along > radius * radius) return 1;

    // The solid is convex, so the angle has one minimum. It is sought over the logarithm of the
    // distance, to be as exact for a shadow at the solid's foot as for a long one.
    const angleAt = (log: number): number => {
      const length = Math.exp(log);
      return this.distance(point, direction, length) / (length + blur / softness);
    };
    let high = Math.log(along + this.radius);
    let low = Math.max(high - 7, Math.log(Math.max(0, this.distance(point, direction, 0) / 2)));
    let inner = low + GOLDEN * (high - low);
    let minAngle = angleAt(inner);
    for (let i = 0; i < SEARCH_STEPS && minAngle > -softness; i++) {
      const probe = low + high - inner;
      const angle = angleAt(probe);
      const worse = angle < minAngle ? inner : probe;
      if (angle < minAngle) [inner, minAngle] = [probe, angle];
      if (worse < inner) low = worse;
      else high = worse;
    }
    const visible = Math.min(1, Math.max(0, 0.5 + minAngle / softness / 2));
    return visible * visible * (3 - 2 * visible);
  }

  /** A solid occludes a point if it is near, and its distance does not grow along the normal. */
  ambientVisibility(point: Vector, normal: Vector, { occlusionRadius }: Light): number {
    const radius = Math.min(occlusionRadius, 6 * this.half[0], 6 * this.half[1]);
    const gap = Math.max(0, this.distance(point, normal, 0));
    if (gap >= radius) return 1;
    const facing = 1 - (this.distance(point, normal, radius / 4) - gap) / (radius / 4);
    return 1 - CONTACT_OCCLUSION * Math.min(1, Math.max(0, facing)) * (1 - gap / radius) ** 3;
  }

  /** From point + length · direction to the solid; negative inside it. */
  private distance(point: Vector, direction: Vector, length: number): number {
    const { centre, axis, half } = this;
    const x = point[0] + length * direction[0] - centre[0];
    const z = point[2] + length * direction[2] - centre[2];
    const above = Math.abs(point[1] + length * direction[1] - centre[1]) - half[1];
    if (this.solid.shape === "cylinder")
      return intersectDistances(Math.sqrt(x * x + z * z) - half[0], above);
    const beside = Math.abs(x * axis[0] + z * axis[2]) - half[0];
    const before = Math.abs(z * axis[0] - x * axis[2]) - half[2];
    return intersectDistances(intersectDistances(beside, before), above);
  }
}

/**
 * The signed distance to the intersection of two perpendicular shapes, from the distance to each.
 */
function intersectDistances(a: number, b: number): number {
  return a > 0 && b > 0 ? Math.sqrt(a * a + b * b) : Math.max(a, b);
}

/** Pixels. Lighting is smooth, so it is evaluated on a grid and interpolated. */
const SPACING = 4;

/** The light on one facet. It keeps two rows of nodes, so pixels must come from the top down. */
export class LightGrid {
  private readonly gains: Float32Array;
  /** The grid row that each slot of `gains` holds. */
  private readonly rows: Int32Array;

  constructor(
    private readonly projected: ProjectedFacet,
    private readonly illuminate: Illuminate,
    photoWidth: number,
  ) {
    this.rows = new Int32Array(2 * Math.ceil(photoWidth / SPACING + 1)).fill(-1);
    this.gains = new Float32Array(3 * this.rows.length);
  }

  /** Adds `weight` times the lit `paint` to `sum`. */
  addLit(x: number, y: number, paint: Float64Array, weight: number, sum: Float64Array): void {
    const { gains } = this;
    const column = Math.floor(x / SPACING);
    const row = Math.floor(y / SPACING);
    const right = x / SPACING - column;
    const below = y / SPACING - row;
    const a = this.node(column, row);
    const b = this.node(column + 1, row);
    const c = this.node(column, row + 1);
    const d = this.node(column + 1, row + 1);
    for (let channel = 0; channel < 3; channel++) {
      const upper = gains[a + channel] + right * (gains[b + channel] - gains[a + channel]);
      const lower = gains[c + channel] + right * (gains[d + channel] - gains[c + channel]);
      sum[channel] += weight * paint[channel] * (upper + below * (lower - upper));
    }
  }

  private node(column: number, row: number): number {
    const slot = 2 * column + (row & 1);
    if (this.rows[slot] !== row) {
      this.rows[slot] = row;
      this.gains.set(this.lightAt(column * SPACING, row * SPACING), 3 * slot);
    }
    return 3 * slot;
  }

  /** A node beyond the surface's edge takes the light at the edge. */
  private lightAt(x: number, y: number): number[] {
    const { toTexture, origin, across, down, normal, facet, magnification } = this.projected;
    const { solid, width, height } = facet.surface;
    const [s, t] = transfer(toTexture, x, y);
    const along = addScaled(origin, Math.min(width, Math.max(0, s)), across);
    const point = addScaled(along, Math.min(height, Math.max(0, t)), down);
    return this.illuminate(point, normal, solid, SPACING / magnification);
  }
}
