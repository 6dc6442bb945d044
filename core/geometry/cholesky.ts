/**
 * Cholesky's method in place, for small normal equations that a fit or a matching solves thousands
 * of times. With ml-matrix's, circle fits took 6 to 13% longer, and 7 of 35 gave other labels.
 */

/** A pivot under this share of its diagonal entry is rounding error: the matrix is singular. */
const SINGULAR_PIVOT = 1e-14;

/** Overwrites the lower triangle of a symmetric matrix with its factor. False if it has none. */
export function factorInPlace(matrix: number[], size: number): boolean {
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
export function solveInPlace(factor: number[], size: number, vector: number[]): void {
  for (let row = 0; row < size; row++) {
    let rest = vector[row];
    for (let k = 0; k < row; k++) rest -= factor[row * size + k] * vector[k];
    vector[row] = rest / factor[row * size + row];
  }
  for (let row = size - 1; row >= 0; row--) {
    let rest = vector[row];
    for (let k = row + 1; k < size; k++) rest -= factor[k * size + row] * vector[k];
    vector[row] = rest / factor[row * size + row];
  }
}
