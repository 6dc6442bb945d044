import type { PointSet } from "../points.ts";
import { asSolutions, cofactors, inner, plusScaled, zeros } from "./matrix3.ts";

/** A pivot under this is rounding error, for points that are normalised as a whole. */
const SINGULAR_PIVOT = 1e-13;

/** The one or three fundamental matrices through seven matches (Hartley and Zisserman, 11.1.2). */
export function solveSevenPoint({ coordinates }: PointSet, sample: Int32Array): Float64Array[] {
  const system = zeros(63);
  for (let i = 0; i < 7; i++) {
    const at = 4 * sample[i];
    for (let j = 0; j < 3; j++) {
      const second = j < 2 ? coordinates[at + 2 + j] : 1;
      system[9 * i + 3 * j] = second * coordinates[at];
      system[9 * i + 3 * j + 1] = second * coordinates[at + 1];
      system[9 * i + 3 * j + 2] = second;
    }
  }
  const pencil = nullSpace(system);
  if (!pencil) return [];
  const [a, b] = pencil;
  const cofactorsA = cofactors(a);
  const cofactorsB = cofactors(b);
  // det(a + t b) = 0
  const roots = cubicRoots(
    inner(cofactorsB, b) / 3,
    inner(cofactorsB, a),
    inner(cofactorsA, b),
    inner(cofactorsA, a) / 3,
  );
  const solutions: Float64Array[] = [];
  for (const t of roots) {
    const f = plusScaled(a, t, b);
    if (isOriented(f, coordinates, sample)) solutions.push(...asSolutions(f));
  }
  return solutions;
}

/**
 * The oriented epipolar constraint (Chum, Werner and Matas, 2004): points in front of both cameras
 * have epipolar lines F x1 and e2 × x2 that all agree in direction, or all disagree.
 */
function isOriented(f: number[], coordinates: Float64Array, sample: Int32Array): boolean {
  // The columns of the cofactors are multiples of the second epipole.
  const product = cofactors(f);
  let column = 0;
  for (let i = 1; i < 9; i++) if (Math.abs(product[i]) > Math.abs(product[column])) column = i;
  column %= 3;
  let agreeing = 0;
  for (const row of sample) {
    const x = coordinates[4 * row];
    const y = coordinates[4 * row + 1];
    const a = product[3 + column] - product[6 + column] * coordinates[4 * row + 3];
    const b = product[6 + column] * coordinates[4 * row + 2] - product[column];
    if (a * (f[0] * x + f[1] * y + f[2]) + b * (f[3] * x + f[4] * y + f[5]) > 0) agreeing++;
  }
  return agreeing === 0 || agreeing === sample.length;
}

/**
 * Two vectors that a 7 × 9 system sends to zero, by elimination with pivoting in each row. Exact
 * matches of one plane have rank six; any matrix of their larger null space fits them.
 */
function nullSpace(system: number[]): [number[], number[]] | null {
  const pivots: number[] = [];
  for (let row = 0; row < 7; row++) {
    const at = 9 * row;
    let pivot = 0;
    for (let k = 1; k < 9; k++) {
      if (Math.abs(system[at + k]) > Math.abs(system[at + pivot])) pivot = k;
    }
    if (!(Math.abs(system[at + pivot]) > SINGULAR_PIVOT)) {
      if (row < 6) return null;
      break;
    }
    pivots.push(pivot);
    for (let other = at + 9; other < 63; other += 9) {
      const factor = system[other + pivot] / system[at + pivot];
      for (let k = 0; k < 9; k++) system[other + k] -= factor * system[at + k];
      system[other + pivot] = 0;
    }
  }
  const vectors: number[][] = [];
  for (let free = 0; vectors.length < 2; free++) {
    if (pivots.includes(free)) continue;
    const vector = zeros(9);
    vector[free] = 1;
    for (let row = pivots.length - 1; row >= 0; row--) {
      let sum = 0;
      for (let k = 0; k < 9; k++) sum += system[9 * row + k] * vector[k];
      vector[pivots[row]] = -sum / system[9 * row + pivots[row]];
    }
    vectors.push(vector);
  }
  return [vectors[0], vectors[1]];
}

/** The real roots of c3 t³ + c2 t² + c1 t + c0, by Cardano's and Viète's formulas. */
function cubicRoots(c3: number, c2: number, c1: number, c0: number): number[] {
  const offset = c2 / (3 * c3);
  const p = offset * offset - c1 / (3 * c3);
  const q = offset * offset * offset + (c0 - offset * c1) / (2 * c3);
  // Every matrix of the pencil is singular, as for exact matches of one plane.
  if (!Number.isFinite(q)) return [0];
  const discriminant = q * q - p * p * p;
  if (discriminant >= 0) {
    const part = -Math.cbrt(q + Math.sign(q) * Math.sqrt(discriminant));
    return [part + (part === 0 ? 0 : p / part) - offset];
  }
  const angle = Math.acos(q / Math.sqrt(p * p * p));
  return [0, 2, 4].map(
    (turn) => -2 * Math.sqrt(p) * Math.cos((angle + turn * Math.PI) / 3) - offset,
  );
}
