/** Closed-form decompositions of F and H into poses. They initialise the refinement. */
import { determinant, Matrix, SingularValueDecomposition } from "ml-matrix";
import { type Matrix3, transpose } from "../geometry/matrix3.ts";
import { cameraMatrix, type Cameras, inverseCameraMatrix } from "./camera.ts";
import { cross, plus, product, scaled, times, unit, type Vector } from "../geometry/rotation.ts";

/** X₂ = R X₁ + t. */
export interface Pose {
  readonly rotation: readonly number[];
  /** t at unit length. Null for a pure rotation. */
  readonly direction: Vector | null;
}

const W = [0, -1, 0, 1, 0, 0, 0, 0, 1];

/** One of the four poses of E = K₂ᵀ F K₁ (Hartley and Zisserman, section 9.6). */
export function poseOfFundamental(f: Matrix3, cameras: Cameras): Pose {
  const { u, v } = svdOf(product(transpose(cameraMatrix(cameras[1])), f, cameraMatrix(cameras[0])));
  return {
    rotation: withPositiveDeterminant(product(u, W, transpose(v))),
    direction: columnOf(u, 2),
  };
}

/**
 * The two solutions of K₂⁻¹ H K₁ = R + t nᵀ, each up to the sign of t (Ma, Soatto, Košecká and
 * Sastry, An Invitation to 3-D Vision, section 5.3). None for a pure rotation.
 */
export function posesOfHomography(h: Matrix3, cameras: Cameras): Pose[] {
  const calibrated = withPositiveDeterminant(calibrateHomography(h, cameras));
  const { values, v } = svdOf(calibrated);
  const [largest, , smallest] = values.map((value) => (value / values[1]) ** 2);
  if (!(largest - smallest > Number.EPSILON ** 0.5)) return [];
  const normalised = calibrated.map((entry) => entry / values[1]);
  const [first, middle, last] = [0, 1, 2].map((column) => columnOf(v, column));
  return [1, -1].map((sign) => {
    // H preserves the lengths of `middle` and `other`, which span the plane.
    const other = unit(
      plus(scaled(first, Math.sqrt(1 - smallest)), last, sign * Math.sqrt(largest - 1)),
    );
    const normal = cross(middle, other);
    const [a, b] = [times(normalised, middle), times(normalised, other)];
    const rotation = product(transpose([...a, ...b, ...cross(a, b)]), [
      ...middle,
      ...other,
      ...normal,
    ]);
    return {
      rotation,
      direction: unit(plus(times(normalised, normal), times(rotation, normal), -1)),
    };
  });
}

/** The least-squares rotation from the first rays to the second (Kabsch). */
export function rotationBetween(rays: readonly (readonly [Vector, Vector])[]): Pose {
  const [from, to] = [0, 1].map((view) => new Matrix(rays.map((pair) => [...unit(pair[view])])));
  const { u, v } = svdOf(to.transpose().mmul(from).to1DArray());
  const sign = Math.sign(determinantOf(u) * determinantOf(v));
  return { rotation: product(u, [1, 0, 0, 0, 1, 0, 0, 0, sign], transpose(v)), direction: null };
}

function calibrateHomography(h: Matrix3, cameras: Cameras): number[] {
  return product(inverseCameraMatrix(cameras[1]), h, cameraMatrix(cameras[0]));
}

function svdOf(m: number[]): { u: number[]; values: number[]; v: number[] } {
  const svd = new SingularValueDecomposition(Matrix.from1DArray(3, 3, m));
  const [u, v] = [svd.leftSingularVectors.to1DArray(), svd.rightSingularVectors.to1DArray()];
  return { u, values: svd.diagonal, v };
}

function determinantOf(m: number[]): number {
  return determinant(Matrix.from1DArray(3, 3, m));
}

/** The matrix or its negative, whichever has a positive determinant. */
function withPositiveDeterminant(m: number[]): number[] {
  return determinantOf(m) < 0 ? m.map((entry) => -entry) : m;
}

function columnOf(m: number[], column: number): Vector {
  return [m[column], m[column + 3], m[column + 6]];
}
