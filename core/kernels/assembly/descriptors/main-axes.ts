// Orthonormal axes along which a set of descriptors varies most, roughly: subspace iteration on a
// sample. Vectors are doubles, one after another, and `length` is a multiple of four.

/** An axis that has lost all but this share of its squared length to the others is rounding error. */
const MIN_REMAINDER = 1e-12;

function dot(a: usize, b: usize, length: i32): f64 {
  // prettier-ignore
  let even = f64x2.splat(0), odd = even;
  for (let at = 0; at < 8 * length; at += 32) {
    even = f64x2.add(even, f64x2.mul(v128.load(a + at), v128.load(b + at)));
    odd = f64x2.add(odd, f64x2.mul(v128.load(a + at, 16), v128.load(b + at, 16)));
  }
  const sum = f64x2.add(even, odd);
  return f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1);
}

function addScaled(target: usize, factor: f64, vector: usize, length: i32): void {
  const both = f64x2.splat(factor);
  for (let at = 0; at < 8 * length; at += 16) {
    const step = f64x2.mul(both, v128.load(vector + at));
    v128.store(target + at, f64x2.add(v128.load(target + at), step));
  }
}

/** Writes `size` descriptors, evenly picked from `count`, less their mean, and then that mean. */
export function centredSample(
  descriptors: usize,
  count: i32,
  length: i32,
  size: i32,
  out: usize,
): void {
  const mean = out + 8 * length * size;
  memory.fill(mean, 0, 8 * length);
  for (let pick = 0; pick < size; pick++) {
    const descriptor = descriptors + length * ((pick * count) / size);
    const row = out + 8 * length * pick;
    for (let byte = 0; byte < length; byte++) {
      store<f64>(row + 8 * byte, count > 0 ? (load<u8>(descriptor + byte) as f64) : 0);
    }
    addScaled(mean, 1.0 / size, row, length);
  }
  for (let pick = 0; pick < size; pick++) addScaled(out + 8 * length * pick, -1, mean, length);
}

/**
 * Writes axis `index`: `guess` times the sample's scatter matrix, made orthogonal to the axes
 * before it. It is zero if those span the sample already.
 */
export function improveAxis(
  sample: usize,
  size: i32,
  length: i32,
  guess: usize,
  axes: usize,
  index: i32,
): void {
  const bytes = 8 * length;
  const axis = axes + bytes * index;
  memory.fill(axis, 0, bytes);
  for (let row = sample; row < sample + bytes * size; row += bytes) {
    addScaled(axis, dot(row, guess, length), row, length);
  }
  const before = dot(axis, axis, length);
  for (let other = axes; other < axis; other += bytes) {
    addScaled(axis, -dot(axis, other, length), other, length);
  }
  const remainder = dot(axis, axis, length);
  const factor = remainder > MIN_REMAINDER * before ? 1 / sqrt(remainder) : 0;
  for (let at = axis; at < axis + bytes; at += 8) store<f64>(at, factor * load<f64>(at));
}
