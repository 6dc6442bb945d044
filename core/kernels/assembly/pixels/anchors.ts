// The local warp of each anchor, relative to its structure's homography, by moving least squares.
import { Floats, from, Integers } from "../shared/arrays";

/** An anchor is x and y, its offset from the homography, and that offset's Jacobian. */
export const ANCHOR = 8;

/** Reweighting suppresses neighbours that lie on another surface. */
const IRLS_ROUNDS = 3;

/** A neighbour's expected squared residual is the first, plus the second times its squared distance. */
const NEAR_VARIANCE: f32 = 0.25;
const VARIANCE_SLOPE: f32 = 0.01;

/** `neighbours` holds `size` indices for each anchor. */
export function fitJacobians(count: i32, neighbours: Integers, size: i32, anchors: Floats): void {
  for (let i = 0; i < count * IRLS_ROUNDS; i++) {
    const own = from(anchors, ANCHOR * (i / IRLS_ROUNDS));
    // The ones are a ridge term: a derivative that the neighbours do not constrain stays near 0.
    // prettier-ignore
    let xx: f32 = 1, xy: f32 = 0, yy: f32 = 1, xu: f32 = 0, yu: f32 = 0, xv: f32 = 0, yv: f32 = 0;
    for (let k = 0; k < size; k++) {
      const near = from(anchors, ANCHOR * neighbours[(i / IRLS_ROUNDS) * size + k]);
      // prettier-ignore
      const x = near[0] - own[0], y = near[1] - own[1], u = near[2] - own[2], v = near[3] - own[3];
      const errorU = u - own[4] * x - own[5] * y;
      const errorV = v - own[6] * x - own[7] * y;
      const expected = NEAR_VARIANCE + VARIANCE_SLOPE * (x * x + y * y);
      const weight: f32 = 1 / (expected + errorU * errorU + errorV * errorV);
      xx += weight * x * x;
      xy += weight * x * y;
      yy += weight * y * y;
      xu += weight * x * u;
      yu += weight * y * u;
      xv += weight * x * v;
      yv += weight * y * v;
    }
    const determinant = xx * yy - xy * xy;
    own[4] = (yy * xu - xy * yu) / determinant;
    own[5] = (xx * yu - xy * xu) / determinant;
    own[6] = (yy * xv - xy * yv) / determinant;
    own[7] = (xx * yv - xy * xv) / determinant;
  }
}
