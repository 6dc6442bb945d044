import { addScaled, dot, normaliseInPlace } from "../geometry/vectors.ts";

/** Descriptors that the axes are estimated from. More cost more time than their axes save. */
const SAMPLE_SIZE = 256;

const ITERATIONS = 2;

/** An axis that has lost all but this share of its squared length to the others is rounding error. */
const LEAST_REMAINDER = 1e-12;

/**
 * Orthonormal axes along which a set of descriptors varies most, roughly: a few rounds of subspace
 * iteration on a sample. If the set spans fewer than `count` dimensions, the other axes are zero.
 */
export function mainAxes(descriptors: Uint8Array, length: number, count: number): Float64Array[] {
  const sample = centredSample(descriptors, length);
  let axes = Array.from({ length: count }, (_, k) => sample[(k * 7) % SAMPLE_SIZE]);
  for (let iteration = 0; iteration < ITERATIONS; iteration++) {
    const improved: Float64Array[] = [];
    for (const axis of axes) {
      const next = new Float64Array(length);
      for (const row of sample) addScaled(next, dot(row, axis), row);
      improved.push(orthonormalised(next, improved));
    }
    axes = improved;
  }
  return axes;
}

function centredSample(descriptors: Uint8Array, length: number): Float64Array[] {
  const mean = new Float64Array(length);
  const sample = Array.from({ length: SAMPLE_SIZE }, (_, i) => {
    const start = length * Math.floor((i * descriptors.length) / length / SAMPLE_SIZE);
    const row = new Float64Array(descriptors.subarray(start, start + length));
    addScaled(mean, 1 / SAMPLE_SIZE, row);
    return row;
  });
  for (const row of sample) addScaled(row, -1, mean);
  return sample;
}

function orthonormalised(vector: Float64Array, others: readonly Float64Array[]): Float64Array {
  const before = dot(vector, vector);
  for (const other of others) addScaled(vector, -dot(vector, other), other);
  const isNew = dot(vector, vector) > LEAST_REMAINDER * before && normaliseInPlace(vector);
  return isNew ? vector : vector.fill(0);
}
