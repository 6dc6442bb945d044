import type { PointSet, CoordinateMap, WeightedRows } from "../points.ts";
import { factorInPlace, solveInPlace } from "./cholesky.ts";
import { zeros } from "./matrix3.ts";
import type { Model } from "./model.ts";
import { invertMap, normalisingMap } from "./normalisation.ts";

/** A centre and a radius. */
export const circle: Model = {
  name: "circle",
  sampleSize: 3,
  codimension: () => 1,
  solveMinimal,
  solveWeighted,
  squaredResiduals,
  remap,
};

/** Three points whose sides meet at a smaller sine than this lie on a line. */
const STRAIGHT_SINE = 1e-6;
/** Gauss–Newton steps from the algebraic circle, which is biased towards small radii on arcs. */
const GEOMETRIC_STEPS = 3;

function solveMinimal({ coordinates }: PointSet, sample: Int32Array): Float64Array[] {
  const x = coordinates[2 * sample[0]];
  const y = coordinates[2 * sample[0] + 1];
  const ax = coordinates[2 * sample[1]] - x;
  const ay = coordinates[2 * sample[1] + 1] - y;
  const bx = coordinates[2 * sample[2]] - x;
  const by = coordinates[2 * sample[2] + 1] - y;
  const a2 = ax * ax + ay * ay;
  const b2 = bx * bx + by * by;
  const cross = ax * by - ay * bx;
  if (!(Math.abs(cross) > STRAIGHT_SINE * Math.sqrt(a2 * b2))) return [];
  const dx = (by * a2 - ay * b2) / (2 * cross);
  const dy = (ax * b2 - bx * a2) / (2 * cross);
  return [Float64Array.of(x + dx, y + dy, Math.sqrt(dx * dx + dy * dy))];
}

function solveWeighted(points: PointSet, members: WeightedRows): Float64Array | null {
  const map = members.count >= 3 ? normalisingMap(points, members) : null;
  if (!map) return null;

  /** Solves p · a + q · b + c = t, where `equation` gives p, q and t for a normalised point. */
  const regress = (equation: (x: number, y: number) => number[]): number[] | null => {
    const normal = zeros(9);
    const solution = zeros(3);
    for (let i = 0; i < members.count; i++) {
      const weight = members.weights[i];
      const [p, q, t] = equation(
        map.scale * points.coordinates[2 * members.rows[i]] + map.shift[0],
        map.scale * points.coordinates[2 * members.rows[i] + 1] + map.shift[1],
      );
      normal[0] += weight * p * p;
      normal[3] += weight * p * q;
      normal[4] += weight * q * q;
      normal[6] += weight * p;
      normal[7] += weight * q;
      normal[8] += weight;
      solution[0] += weight * t * p;
      solution[1] += weight * t * q;
      solution[2] += weight * t;
    }
    if (!factorInPlace(normal, 3)) return null;
    solveInPlace(normal, 3, solution);
    return solution;
  };

  const algebraic = regress((x, y) => [2 * x, 2 * y, x * x + y * y]);
  if (!algebraic) return null;
  let [cx, cy] = algebraic;
  let radius = Math.sqrt(algebraic[2] + cx * cx + cy * cy);
  for (let step = 0; step < GEOMETRIC_STEPS; step++) {
    const update = regress((x, y) => {
      const distance = Math.sqrt((x - cx) ** 2 + (y - cy) ** 2);
      return [(x - cx) / distance, (y - cy) / distance, distance];
    });
    if (!update || !(update[2] > 0)) break;
    [cx, cy, radius] = [cx + update[0], cy + update[1], update[2]];
  }
  return remap(Float64Array.of(cx, cy, radius), invertMap(map));
}

function squaredResiduals(points: PointSet, [cx, cy, r]: Float64Array, out: Float64Array): void {
  const { coordinates, count } = points;
  for (let row = 0; row < count; row++) {
    const dx = coordinates[2 * row] - cx;
    const dy = coordinates[2 * row + 1] - cy;
    const distance = Math.sqrt(dx * dx + dy * dy) - r;
    out[row] = distance * distance;
  }
}

function remap([cx, cy, r]: Float64Array, { scale, shift }: CoordinateMap): Float64Array {
  return Float64Array.of(scale * cx + shift[0], scale * cy + shift[1], scale * r);
}
