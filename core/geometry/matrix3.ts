/**
 * 3 × 3 matrices as nine numbers by rows. Results are plain arrays: V8 puts a typed array of more
 * than 64 bytes outside its heap, which costs more than any of these products.
 */
export type Matrix3 = ArrayLike<number>;

export function transpose(m: Matrix3): number[] {
  return [m[0], m[3], m[6], m[1], m[4], m[7], m[2], m[5], m[8]];
}

/** The matrix of cofactors: the gradient of the determinant, and the inverse transposed to scale. */
export function cofactors(m: Matrix3): number[] {
  return [
    m[4] * m[8] - m[5] * m[7],
    m[5] * m[6] - m[3] * m[8],
    m[3] * m[7] - m[4] * m[6],
    m[2] * m[7] - m[1] * m[8],
    m[0] * m[8] - m[2] * m[6],
    m[1] * m[6] - m[0] * m[7],
    m[1] * m[5] - m[2] * m[4],
    m[2] * m[3] - m[0] * m[5],
    m[0] * m[4] - m[1] * m[3],
  ];
}

/** The matrix that applies `b` and then `a`. */
export function multiply(a: Matrix3, b: Matrix3): number[] {
  return Array.from({ length: 9 }, (_, at) => {
    const [row, column] = [at - (at % 3), at % 3];
    return a[row] * b[column] + a[row + 1] * b[column + 3] + a[row + 2] * b[column + 6];
  });
}

/** The sum of the products of like entries. */
export function inner(a: Matrix3, b: Matrix3): number {
  let sum = 0;
  for (let i = 0; i < 9; i++) sum += a[i] * b[i];
  return sum;
}

export function divided(m: Matrix3, divisor: number): Float64Array {
  return Float64Array.from(m, (entry) => entry / divisor);
}

/** Zeros that V8 stores as doubles. An array of integers would be copied at its first fraction. */
const ZEROS = Array.from({ length: 81 }, () => 0.5).fill(0);

export function zeros(length: number): number[] {
  return length <= ZEROS.length ? ZEROS.slice(0, length) : new Array<number>(length).fill(0);
}
