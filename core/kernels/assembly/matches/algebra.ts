// Products of 3 × 3 matrices, and Cholesky's method for the normal equations.
import { Doubles } from "../shared/arrays";

/** A pivot under this share of its diagonal entry is rounding error: the matrix is singular. */
const SINGULAR_PIVOT = 1e-14;

/** The gradient of the determinant. */
export function cofactors(m: Doubles, out: Doubles): void {
  out[0] = m[4] * m[8] - m[5] * m[7];
  out[1] = m[5] * m[6] - m[3] * m[8];
  out[2] = m[3] * m[7] - m[4] * m[6];
  out[3] = m[2] * m[7] - m[1] * m[8];
  out[4] = m[0] * m[8] - m[2] * m[6];
  out[5] = m[1] * m[6] - m[0] * m[7];
  out[6] = m[1] * m[5] - m[2] * m[4];
  out[7] = m[2] * m[3] - m[0] * m[5];
  out[8] = m[0] * m[4] - m[1] * m[3];
}

/** The sum of the products of like entries. */
export function inner(a: Doubles, b: Doubles): f64 {
  let sum = 0.0;
  for (let i = 0; i < 9; i++) sum += a[i] * b[i];
  return sum;
}

/** a ← a + factor · b */
export function addScaled(a: Doubles, factor: f64, b: Doubles): void {
  for (let i = 0; i < 9; i++) a[i] += factor * b[i];
}

export function divide(m: Doubles, divisor: f64): void {
  for (let i = 0; i < 9; i++) m[i] /= divisor;
}

/** Scales to unit length. False if the matrix is zero or not finite. */
export function normalise(m: Doubles): bool {
  const length = Math.sqrt(inner(m, m));
  divide(m, length);
  return length > 0 && length < Infinity;
}

/** Overwrites the lower triangle of a symmetric matrix with its factor. False if it has none. */
export function factor(matrix: Doubles, size: i32): bool {
  for (let row = 0; row < size; row++) {
    for (let column = 0; column <= row; column++) {
      const entry = matrix[row * size + column];
      let rest = entry;
      for (let k = 0; k < column; k++) rest -= matrix[row * size + k] * matrix[column * size + k];
      if (column < row) matrix[row * size + column] = rest / matrix[column * size + column];
      else if (rest > SINGULAR_PIVOT * entry) matrix[row * size + row] = Math.sqrt(rest);
      else return false;
    }
  }
  return true;
}

/** Overwrites the right-hand side `vector` with the solution. */
export function solve(factored: Doubles, size: i32, vector: Doubles): void {
  for (let row = 0; row < size; row++) {
    let rest = vector[row];
    for (let k = 0; k < row; k++) rest -= factored[row * size + k] * vector[k];
    vector[row] = rest / factored[row * size + row];
  }
  for (let row = size - 1; row >= 0; row--) {
    let rest = vector[row];
    for (let k = row + 1; k < size; k++) rest -= factored[k * size + row] * vector[k];
    vector[row] = rest / factored[row * size + row];
  }
}
