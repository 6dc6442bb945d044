import { Doubles, fill, Floats, Integers } from "../shared/arrays";

/** The weight of an edge between two isolated rows, which are neighbours only by chance. */
const ISOLATED_WEIGHT = 0.35;
/** Even the longest edge has some weight, so that no row is disconnected. */
const MIN_WEIGHT = 1e-6;

/**
 * Joins each row to the first `degree` of its `size` nearest, as `neighbourGraph` in
 * `core/kernels/neighbour-kernel.ts` describes. `scratch` has room for `degree` weights of each row.
 */
export function joinNeighbours(
  count: i32,
  size: i32,
  degree: i32,
  rows: Integers,
  squaredDistances: Doubles,
  coherence: Floats,
  scratch: Floats,
  starts: Integers,
  ends: Integers,
  weights: Floats,
): void {
  fill<i32>(starts, count + 1, 0);
  for (let row = 0; row < count; row++) {
    for (let k = 0; k < degree; k++) {
      const other = rows[row * size + k];
      const closeness =
        squaredDistances[other * size + degree - 1] / squaredDistances[row * size + k];
      const mutual = !(closeness < 1);
      scratch[row * degree + k] = 0;
      if (mutual && other < row) continue;
      const isolated = 1 - f64(max(coherence[row], coherence[other]));
      const weight = mutual ? 1 : max(MIN_WEIGHT, closeness * closeness);
      scratch[row * degree + k] = f32(weight * (1 - isolated * (1 - ISOLATED_WEIGHT)));
      starts[row] += 1;
      starts[other] += 1;
    }
  }
  for (let row = 0; row < count; row++) starts[row + 1] += starts[row];

  for (let row = 0; row < count; row++) {
    for (let k = 0; k < degree; k++) {
      const weight = scratch[row * degree + k];
      if (weight === 0) continue;
      const other = rows[row * size + k];
      starts[row] -= 1;
      ends[starts[row]] = other;
      weights[starts[row]] = weight;
      starts[other] -= 1;
      ends[starts[other]] = row;
      weights[starts[other]] = weight;
    }
  }
}
