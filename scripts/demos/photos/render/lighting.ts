import type { Light, Scene, Solid, Vector } from "../scene.ts";
import { dot, step, turned, unit } from "./space.ts";

/** Steps of the search for a ray's closest approach to a solid: each narrows it by 0.618. */
const SEARCH_STEPS = 9;
const GOLDEN = (Math.sqrt(5) - 1) / 2;
/** The share of the ambient light that a solid takes from a surface that it touches squarely. */
const CONTACT_SHADE = 0.62;

/**
 * The factors by which light at a point scales the red, green and blue of a solid's paint.
 * No shadow's edge is sharper than `blur` metres.
 */
export type Illuminate = (point: Vector, normal: Vector, solid: Solid, blur: number) => number[];

/** Soft shadows and ambient occlusion, both from each solid's signed distance. */
export function lightScene({ solids, light }: Scene, view: 0 | 1): Illuminate {
  const direction = unit(light.direction);
  const obstacles = solids.filter(({ glows }) => !glows).map((solid) => new Obstacle(solid, view));
  return (point, normal, solid, blur) => {
    if (solid.glows) return [1, 1, 1];
    let direct = Math.max(0, dot(normal, direction));
    let ambient = 0.85 + 0.15 * normal[1];
    for (const obstacle of obstacles) {
      if (obstacle.solid === solid) continue;
      if (direct > 0) direct *= obstacle.lightPassed(point, direction, light.softness, blur);
      ambient *= obstacle.ambientPassed(point, normal, light);
    }
    // The square root is close enough to a display's gamma.
    const gain = (channel: number): number =>
      Math.sqrt(light.direct[channel] * direct + light.ambient[channel] * ambient);
    return [gain(0), gain(1), gain(2)];
  };
}

class Obstacle {
  private readonly centre: Vector;
  private readonly half: Vector;
  private readonly radius: number;
  /** The solid's own x axis in the scene. */
  private readonly axis: Vector;

  constructor(
    readonly solid: Solid,
    view: 0 | 1,
  ) {
    const { at, turn } = solid.poses[view];
    this.half = step([0, 0, 0], 0.5, solid.size);
    this.centre = step(at, this.half[1], [0, 1, 0]);
    this.radius = Math.hypot(...this.half);
    this.axis = turned([1, 0, 0], turn);
  }

  /** The share of the source that is seen, by the least angle between the ray and the solid. */
  lightPassed(point: Vector, direction: Vector, softness: number, blur: number): number {
    const toCentre = step(this.centre, -1, point);
    const along = dot(toCentre, direction);
    const reach = this.radius + softness * (along + this.radius) + blur;
    if (along < -this.radius || dot(toCentre, toCentre) - along * along > reach * reach) return 1;

    // The solid is convex, so the angle has one minimum. It is sought over the logarithm of the
    // distance, to be as exact for a shadow at the solid's foot as for a long one.
    const angleAt = (log: number): number => {
      const length = Math.exp(log);
      return this.distance(point, direction, length) / (length + blur / softness);
    };
    let high = Math.log(along + this.radius);
    let low = Math.max(high - 7, Math.log(Math.max(0, this.distance(point, direction, 0) / 2)));
    let inner = low + GOLDEN * (high - low);
    let least = angleAt(inner);
    for (let i = 0; i < SEARCH_STEPS && least > -softness; i++) {
      const probe = low + high - inner;
      const angle = angleAt(probe);
      const worse = angle < least ? inner : probe;
      if (angle < least) [inner, least] = [probe, angle];
      if (worse < inner) low = worse;
      else high = worse;
    }
    const seen = Math.min(1, Math.max(0, 0.5 + least / softness / 2));
    return seen * seen * (3 - 2 * seen);
  }

  /** A solid dims a point if it is near, and a step along the normal does not leave it behind. */
  ambientPassed(point: Vector, normal: Vector, { occlusionReach }: Light): number {
    const reach = Math.min(occlusionReach, 6 * this.half[0], 6 * this.half[1]);
    const gap = Math.max(0, this.distance(point, normal, 0));
    if (gap >= reach) return 1;
    const facing = 1 - (this.distance(point, normal, reach / 4) - gap) / (reach / 4);
    return 1 - CONTACT_SHADE * Math.min(1, Math.max(0, facing)) * (1 - gap / reach) ** 3;
  }

  /** From point + length · direction to the solid; negative inside it. */
  private distance(point: Vector, direction: Vector, length: number): number {
    const { centre, axis, half } = this;
    const x = point[0] + length * direction[0] - centre[0];
    const z = point[2] + length * direction[2] - centre[2];
    const above = Math.abs(point[1] + length * direction[1] - centre[1]) - half[1];
    if (this.solid.shape === "cylinder") return combine(Math.sqrt(x * x + z * z) - half[0], above);
    const beside = Math.abs(x * axis[0] + z * axis[2]) - half[0];
    const before = Math.abs(z * axis[0] - x * axis[2]) - half[2];
    return combine(combine(beside, before), above);
  }
}

/** The signed distance to the meeting of two shapes at right angles, from the distance to each. */
function combine(a: number, b: number): number {
  return a > 0 && b > 0 ? Math.sqrt(a * a + b * b) : Math.max(a, b);
}
