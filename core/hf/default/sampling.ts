import type { Problem } from "./problem.ts";

/** Steps of the walks through the neighbours. Short walks stay on a structure; long ones span it. */
const WALK_LENGTHS = [1, 1, 2, 3, 5, 9];
/** Draws for each place in a sample before the sample is given up. */
const ATTEMPTS = 8;

/**
 * A minimal sample that starts with `centre`. Most samples are reached by walks through the nearest
 * neighbours, among whom a wrong match is lonely; the rest are uniform.
 */
export function drawSample(problem: Problem, centre: number): Int32Array | null {
  const { random, nearest, points, model, tuning } = problem;
  const isUniform = random.next() < tuning.uniformShare;
  const steps = isUniform ? 0 : WALK_LENGTHS[random.below(WALK_LENGTHS.length)];
  const width = Math.min(nearest.size, model.sampleSize + 1 + random.below(nearest.size));
  const sample = new Int32Array(model.sampleSize);
  sample[0] = centre;
  for (let filled = 1, draws = 0; filled < sample.length; draws++) {
    if (draws > ATTEMPTS * sample.length) return null;
    let row = isUniform ? random.below(points.count) : centre;
    for (let step = 0; step < steps; step++) {
      row = nearest.rows[row * nearest.size + random.below(width)];
    }
    let place = 0;
    while (place < filled && sample[place] !== row) place++;
    if (place === filled) sample[filled++] = row;
  }
  return sample;
}
