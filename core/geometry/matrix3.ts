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

/** a + factor · b */
export function plusScaled(a: Matrix3, factor: number, b: Matrix3): number[] {
  const at = (i: number): number => a[i] + factor * b[i];
  return [at(0), at(1), at(2), at(3), at(4), at(5), at(6), at(7), at(8)];
}

/** Models are cut from a shared buffer of this many, for the same reason. None is ever reused. */
const SLAB_MATRICES = 64;
const MATRIX_BYTES = 9 * Float64Array.BYTES_PER_ELEMENT;
let slab = new ArrayBuffer(0);
let freeBytes = 0;

export function divided(m: Matrix3, divisor: number): Float64Array {
  if (freeBytes === 0) slab = new ArrayBuffer((freeBytes = SLAB_MATRICES * MATRIX_BYTES));
  const quotient = new Float64Array(slab, (freeBytes -= MATRIX_BYTES), 9);
  for (let i = 0; i < 9; i++) quotient[i] = m[i] / divisor;
  return quotient;
}

/** `m` at unit length as the one solution, or none if it is zero or not finite. */
export function asSolutions(m: Matrix3): Float64Array[] {
  const length = Math.sqrt(inner(m, m));
  return length > 0 && length < Infinity ? [divided(m, length)] : [];
}

/** The matrix that does to scale · x + (shiftX, shiftY) what `m` does to x, times the scale. */
export function afterSimilarity(
  m: Matrix3,
  scale: number,
  shiftX: number,
  shiftY: number,
): number[] {
  const last = (at: number): number => scale * m[at + 2] - shiftX * m[at] - shiftY * m[at + 1];
  return [m[0], m[1], last(0), m[3], m[4], last(3), m[6], m[7], last(6)];
}

/** Zeros that V8 stores as doubles. An array of integers would be copied at its first fraction. */
const ZEROS = Array.from({ length: 81 }, () => 0.5).fill(0);

export function zeros(length: number): number[] {
  return length <= ZEROS.length ? ZEROS.slice(0, length) : new Array<number>(length).fill(0);
}
