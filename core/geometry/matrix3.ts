/** 3 × 3 matrices as nine numbers by rows. */
export type Matrix3 = ArrayLike<number>;

export function multiply(a: Matrix3, b: Matrix3): Float64Array {
  const product = new Float64Array(9);
  for (let row = 0; row < 9; row += 3) {
    for (let column = 0; column < 3; column++) {
      product[row + column] =
        a[row] * b[column] + a[row + 1] * b[column + 3] + a[row + 2] * b[column + 6];
    }
  }
  return product;
}

export function transpose(m: Matrix3): Float64Array {
  return Float64Array.of(m[0], m[3], m[6], m[1], m[4], m[7], m[2], m[5], m[8]);
}

/** The matrix of cofactors: the gradient of the determinant, and the inverse transposed to scale. */
export function cofactors(m: Matrix3, out: Float64Array = new Float64Array(9)): Float64Array {
  out[0] = m[4] * m[8] - m[5] * m[7];
  out[1] = m[5] * m[6] - m[3] * m[8];
  out[2] = m[3] * m[7] - m[4] * m[6];
  out[3] = m[2] * m[7] - m[1] * m[8];
  out[4] = m[0] * m[8] - m[2] * m[6];
  out[5] = m[1] * m[6] - m[0] * m[7];
  out[6] = m[1] * m[5] - m[2] * m[4];
  out[7] = m[2] * m[3] - m[0] * m[5];
  out[8] = m[0] * m[4] - m[1] * m[3];
  return out;
}

/** The matrix of x′ = scale · x + (shiftX, shiftY). */
export function similarity(scale: number, shiftX: number, shiftY: number): Float64Array {
  return Float64Array.of(scale, 0, shiftX, 0, scale, shiftY, 0, 0, 1);
}

export function inverseSimilarity(scale: number, shiftX: number, shiftY: number): Float64Array {
  return similarity(1 / scale, -shiftX / scale, -shiftY / scale);
}
