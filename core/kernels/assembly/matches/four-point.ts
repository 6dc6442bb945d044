import { Doubles, fill } from "../shared/arrays";
import { normalise } from "./algebra";
import { RECORD } from "./moments";

/** A triangle flatter than this, as a share of the sample's largest, counts as a line. */
const FLAT_TRIANGLE = 1e-6;

const RATIOS = changetype<Doubles>(memory.data(4 * 8));

/** Maps the projective basis of the first view's four points to the second's. Gives 1, or 0 if none does. */
export function solveFourPoint(matches: Doubles, h: Doubles): i32 {
  let smallest: f64 = Infinity;
  let largest = 0.0;
  for (let i = 0; i < 4; i++) {
    // The first three matches, with the fourth in the place of each in turn.
    const p = RECORD * (i === 0 ? 3 : 0);
    const q = RECORD * (i === 1 ? 3 : 1);
    const r = RECORD * (i === 2 ? 3 : 2);
    const first = doubleArea(matches, p, q, r);
    const second = doubleArea(matches, p + 2, q + 2, r + 2);
    smallest = min(smallest, min(Math.abs(first), Math.abs(second)));
    largest = max(largest, max(Math.abs(first), Math.abs(second)));
    RATIOS[i] = second / first;
    // Points of a plane in front of both cameras keep their order around each other.
    if (!(RATIOS[0] * RATIOS[i] > 0)) return 0;
  }
  if (smallest <= FLAT_TRIANGLE * largest) return 0;

  fill<f64>(h, 9, 0);
  for (let i = 0; i < 3; i++) {
    const p = RECORD * ((i + 1) % 3);
    const q = RECORD * ((i + 2) % 3);
    const side0 = RATIOS[i] * (matches[p + 1] - matches[q + 1]);
    const side1 = RATIOS[i] * (matches[q] - matches[p]);
    const side2 = -side0 * matches[p] - side1 * matches[p + 1];
    for (let row = 0; row < 3; row++) {
      const target = row < 2 ? matches[RECORD * i + 2 + row] : 1;
      h[3 * row] += target * side0;
      h[3 * row + 1] += target * side1;
      h[3 * row + 2] += target * side2;
    }
  }
  return i32(normalise(h));
}

function doubleArea(xy: Doubles, p: i32, q: i32, r: i32): f64 {
  return (xy[q] - xy[p]) * (xy[r + 1] - xy[p + 1]) - (xy[r] - xy[p]) * (xy[q + 1] - xy[p + 1]);
}
