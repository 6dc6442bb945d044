// The sums of one structure for a Gauss–Newton step on the lens: see `core/geometry/lens.ts`.
import { Doubles, from, setVector, vectorAt } from "../shared/arrays";
import { RECORD } from "./moments";

/** The unknowns: the matrix, the six terms of the lens, and last the residual's own column. */
const SIZE = 16;
const COLUMN = changetype<Doubles>(memory.data(SIZE * 8));
/** A record holds the undistorted match, and from here on the observed one. */
const OBSERVED = 4;
/** The k of each view follows the matrix. */
const LENS = 9;

/**
 * Adds the lower triangle of [J e]ᵀ W [J e] to `sums`, under Student's t. J is taken where x2 would be
 * without noise. Otherwise shrinking both views would count as a gain.
 */
export function addLensMoments(
  matches: Doubles,
  count: i32,
  m: Doubles,
  isPlane: bool,
  scale: f64,
  studentDof: f64,
  sums: Doubles,
): void {
  for (let i = 0; i < count; i++) {
    const match = from(matches, i * RECORD);
    const p = m[0] * match[0] + m[1] * match[1] + m[2];
    const q = m[3] * match[0] + m[4] * match[1] + m[5];
    const w = m[6] * match[0] + m[7] * match[1] + m[8];
    if (isPlane) {
      addConstraint(
        sums,
        match,
        m,
        p / w,
        q / w,
        line(1, 0, -p / w, -w, 0, p - match[2] * w),
        scale,
        studentDof,
      );
      addConstraint(
        sums,
        match,
        m,
        p / w,
        q / w,
        line(0, 1, -q / w, 0, -w, q - match[3] * w),
        scale,
        studentDof,
      );
    } else {
      const error = p * match[2] + q * match[3] + w;
      const u = match[2] - (error * p) / (p * p + q * q);
      const v = match[3] - (error * q) / (p * p + q * q);
      addConstraint(sums, match, m, u, v, line(u, v, 1, p, q, error), scale, studentDof);
    }
  }
}

/** A constraint reads l · M x1 = 0, for a line l through x2. It has a gradient in the second view, and a value. */
function line(a: f64, b: f64, c: f64, gu: f64, gv: f64, error: f64): Doubles {
  const l = changetype<Doubles>(memory.data(6 * 8));
  l[0] = a;
  l[1] = b;
  l[2] = c;
  l[3] = gu;
  l[4] = gv;
  l[5] = error;
  return l;
}

/** As in `precisionsOf`, where k |p|² is `bend`. */
function leastStretch(bend: f64): f64 {
  return min(1.0, (1 + bend) / (1 - bend)) / (1 - bend);
}

function addConstraint(
  sums: Doubles,
  match: Doubles,
  m: Doubles,
  u: f64,
  v: f64,
  l: Doubles,
  scale: f64,
  studentDof: f64,
): void {
  const gx = l[0] * m[0] + l[1] * m[3] + l[2] * m[6];
  const gy = l[0] * m[1] + l[1] * m[4] + l[2] * m[7];
  const gu = l[3];
  const gv = l[4];
  const error = l[5];
  const x1 = match[OBSERVED];
  const y1 = match[OBSERVED + 1];
  const x2 = match[OBSERVED + 2] + u - match[2];
  const y2 = match[OBSERVED + 3] + v - match[3];
  const firstSquared = x1 * x1 + y1 * y1;
  const secondSquared = x2 * x2 + y2 * y2;
  const firstBend = m[LENS] * firstSquared;
  const secondBend = m[LENS + 1] * secondSquared;
  const stretch = leastStretch(firstBend) * leastStretch(secondBend);
  const variance = (gx * gx + gy * gy + gu * gu + gv * gv) * scale * scale * stretch;
  const weight = (studentDof + 1) / (studentDof * variance + error * error);
  if (!(stretch > 0 && weight < Infinity)) return;
  const first = firstSquared / (1 - firstBend);
  const second = secondSquared / (1 - secondBend);
  for (let i = 0; i < 3; i++) {
    COLUMN[3 * i] = l[i] * match[0];
    COLUMN[3 * i + 1] = l[i] * match[1];
    COLUMN[3 * i + 2] = l[i];
  }
  COLUMN[9] = first * (gx * match[0] + gy * match[1]);
  COLUMN[10] = first * gx;
  COLUMN[11] = first * gy;
  COLUMN[12] = second * (gu * u + gv * v);
  COLUMN[13] = second * gu;
  COLUMN[14] = second * gv;
  COLUMN[15] = error;
  for (let i = 0; i < SIZE; i++) {
    if (COLUMN[i] === 0) continue;
    const weighted = f64x2.splat(weight * COLUMN[i]);
    const row = from(sums, SIZE * i);
    for (let j = 0; j <= i; j += 2) {
      setVector(row, j, f64x2.add(vectorAt(row, j), f64x2.mul(weighted, vectorAt(COLUMN, j))));
    }
  }
}
