/** How an object's matches depart from one homography, near each of them: moving least squares. */
import { nearestNeighbours } from "../../kernels/neighbour-kernel.ts";
import { transfer } from "../../geometry/two-view.ts";
import { pointSet } from "../../points.ts";
import type { Anchors } from "./anchors.ts";

const NEIGHBOURS = 10;

/** Of reweighting, which takes the weight from a neighbour on another surface. */
const ROUNDS = 3;

/** A neighbour is expected to miss by this many cells, and by this share of its distance. */
const MISS = { near: 0.5, growth: 0.1 };

/** For each anchor: the offset u, v, and then du/dx, du/dy, dv/dx and dv/dy. */
export function offsetsOf({ matches }: Anchors, homography: readonly number[]): Float64Array {
  const count = matches.length / 4;
  const offsets = new Float64Array(6 * count);
  const places = Float64Array.from(matches.filter((_, at) => at % 4 < 2));
  for (let i = 0; i < count; i++) {
    const [u, v] = transfer(homography, places[2 * i], places[2 * i + 1]);
    offsets[6 * i] = matches[4 * i + 2] - u;
    offsets[6 * i + 1] = matches[4 * i + 3] - v;
  }
  const { size, rows } = nearestNeighbours(pointSet(places, 2), NEIGHBOURS);
  for (let i = 0; i < count; i++) {
    const neighbours = rows.subarray(i * size, (i + 1) * size);
    for (let round = 0; round < ROUNDS; round++) fitSlopes(offsets, places, i, neighbours);
  }
  return offsets;
}

function fitSlopes(
  offsets: Float64Array,
  places: Float64Array,
  i: number,
  neighbours: Int32Array,
): void {
  const at = 6 * i;
  // The ones are a ridge: a slope that the neighbours do not show stays near 0.
  let xx = 1,
    xy = 0,
    yy = 1,
    xu = 0,
    yu = 0,
    xv = 0,
    yv = 0;
  for (const j of neighbours) {
    const x = places[2 * j] - places[2 * i];
    const y = places[2 * j + 1] - places[2 * i + 1];
    const u = offsets[6 * j] - offsets[at];
    const v = offsets[6 * j + 1] - offsets[at + 1];
    const missU = u - offsets[at + 2] * x - offsets[at + 3] * y;
    const missV = v - offsets[at + 4] * x - offsets[at + 5] * y;
    const expected = MISS.near ** 2 + MISS.growth ** 2 * (x * x + y * y);
    const weight = 1 / (expected + missU * missU + missV * missV);
    xx += weight * x * x;
    xy += weight * x * y;
    yy += weight * y * y;
    xu += weight * x * u;
    yu += weight * y * u;
    xv += weight * x * v;
    yv += weight * y * v;
  }
  const determinant = xx * yy - xy * xy;
  offsets[at + 2] = (yy * xu - xy * yu) / determinant;
  offsets[at + 3] = (xx * yu - xy * xu) / determinant;
  offsets[at + 4] = (yy * xv - xy * yv) / determinant;
  offsets[at + 5] = (xx * yv - xy * xv) / determinant;
}
