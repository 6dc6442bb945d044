import type { Problem } from "./problem.ts";

/** Steps of the walks through the neighbours. Short walks stay on a structure; long ones span it. */
const WALK_LENGTHS = [1, 1, 2, 3, 5, 9];
/** Draws for one place in a sample before the sample is given up. */
const ATTEMPTS = 8;

/**
 * Fills `sample` with `centre` and other distinct rows. Most samples are reached by walks through
 * the nearest neighbours, in whose space a wrong match is lonely; the rest are uniform.
 */
export function drawSample(problem: Problem, centre: number, sample: Int32Array): boolean {
  const { random, nearest, points, tuning } = problem;
  const uniform = random.next() < tuning.globalShare;
  const steps = WALK_LENGTHS[random.below(WALK_LENGTHS.length)];
  sample.fill(-1)[0] = centre;
  for (let place = 1, attempts = 0; place < sample.length;) {
    let row = uniform ? random.below(points.count) : centre;
    for (let step = 0; step < steps && !uniform; step++) {
      row = nearest.rows[row * nearest.size + random.below(nearest.size)];
    }
    if (!sample.includes(row)) sample[place++] = row;
    else if (++attempts > ATTEMPTS * sample.length) return false;
  }
  return true;
}
