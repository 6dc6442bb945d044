import { Doubles, fill, Floats, Integers } from "../shared/arrays";

/** What is left of an edge between two lonely rows. Chance made them neighbours, so it says little. */
const LONELY_WEIGHT = 0.35;
/** Even the longest edge exists, so that no row is an island of its own. */
const LEAST_WEIGHT = 1e-6;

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
  crowding: Floats,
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
      const lonely = 1 - f64(max(crowding[row], crowding[other]));
      const weight = mutual ? 1 : max(LEAST_WEIGHT, closeness * closeness);
      scratch[row * degree + k] = f32(weight * (1 - lonely * (1 - LONELY_WEIGHT)));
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
