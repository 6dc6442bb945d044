import type { Problem } from "../problem.ts";
import { isCompact } from "../tuning.ts";

/** Steps of the walks through the neighbours. Short walks stay on a structure; long ones span it. */
const WALK_LENGTHS = [1, 1, 2, 3, 5, 9];

/**
 * A minimal sample that starts with `centre`. The rest is reached by walks through the nearest
 * neighbours, among whom a wrong match is lonely. Curves are long, so half of theirs are uniform.
 */
export function drawSample(problem: Problem, size: number, centre: number): Int32Array | null {
  const { random, nearest, points, tuning } = problem;
  const isUniform = !isCompact(tuning) && random.next() < 1 / 2;
  const steps = isUniform ? 0 : WALK_LENGTHS[random.below(WALK_LENGTHS.length)];
  const width = Math.min(nearest.size, size + 1 + random.below(nearest.size));
  const sample = new Int32Array(size);
  sample[0] = centre;
  for (let filled = 1, draws = 0; filled < sample.length; draws++) {
    if (draws > nearest.size * size) return null;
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
