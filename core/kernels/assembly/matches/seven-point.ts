import { copy, Doubles, fill, from, Integers, setVector, vectorAt } from "../shared/arrays";
import { addScaled, cofactors, inner, normalise } from "./algebra";
import { RECORD } from "./moments";

/** A pivot under this is rounding error, for points that are normalised as a whole. */
const SINGULAR_PIVOT = 1e-13;

/** A row of the system has nine entries, and a tenth that fills its last vector. */
const WIDTH = 10;
const SYSTEM = changetype<Doubles>(memory.data(7 * WIDTH * 8));
const PIVOTS = changetype<Integers>(memory.data(7 * 4));
const PENCIL = changetype<Doubles>(memory.data(2 * 9 * 8));
const COFACTORS = changetype<Doubles>(memory.data(2 * 9 * 8));
const ROOTS = changetype<Doubles>(memory.data(3 * 8));

/** Writes up to three Fs through seven matches, and gives their number (Hartley and Zisserman, 11.1.2). */
export function solveSevenPoint(matches: Doubles, solutions: Doubles): i32 {
  for (let i = 0; i < 7; i++) {
    const match = from(matches, RECORD * i);
    for (let j = 0; j < 3; j++) {
      const second = j < 2 ? match[2 + j] : 1;
      SYSTEM[WIDTH * i + 3 * j] = second * match[0];
      SYSTEM[WIDTH * i + 3 * j + 1] = second * match[1];
      SYSTEM[WIDTH * i + 3 * j + 2] = second;
    }
  }
  // Exact matches of one plane have rank six; any matrix of their larger null space fits them.
  const rank = eliminate();
  if (rank < 6) return 0;
  findPencil(rank);
  const a = PENCIL;
  const b = from(PENCIL, 9);
  const ofA = COFACTORS;
  const ofB = from(COFACTORS, 9);
  cofactors(a, ofA);
  cofactors(b, ofB);
  // det(a + t b) = 0
  const roots = findRoots(inner(ofB, b) / 3, inner(ofB, a), inner(ofA, b), inner(ofA, a) / 3);
  let found = 0;
  for (let i = 0; i < roots; i++) {
    const f = from(solutions, 9 * found);
    copy(f, a, 9);
    addScaled(f, ROOTS[i], b);
    if (isOriented(f, matches) && normalise(f)) found++;
  }
  return found;
}

/** Elimination with pivoting in each row. Gives the number of rows before the first that has no pivot. */
function eliminate(): i32 {
  for (let row = 0; row < 7; row++) {
    const own = from(SYSTEM, WIDTH * row);
    const pivot = largestEntry(own);
    if (!(Math.abs(own[pivot]) > SINGULAR_PIVOT)) return row;
    PIVOTS[row] = pivot;
    for (let below = row + 1; below < 7; below++) {
      const other = from(SYSTEM, WIDTH * below);
      const factor = f64x2.splat(other[pivot] / own[pivot]);
      for (let k = 0; k < 9; k += 2) {
        setVector(other, k, f64x2.sub(vectorAt(other, k), f64x2.mul(factor, vectorAt(own, k))));
      }
      other[pivot] = 0;
    }
  }
  return 7;
}

function largestEntry(nine: Doubles): i32 {
  let place = 0;
  let largest = Math.abs(nine[0]);
  for (let i = 1; i < 9; i++) {
    if (!(Math.abs(nine[i]) > largest)) continue;
    place = i;
    largest = Math.abs(nine[i]);
  }
  return place;
}

/** Two vectors that the eliminated system sends to zero. */
function findPencil(rank: i32): void {
  let free = -1;
  for (let row = 0; row < rank; row++) free &= ~(1 << PIVOTS[row]);
  for (let i = 0; i < 2; i++, free &= free - 1) {
    const vector = from(PENCIL, 9 * i);
    fill<f64>(vector, 9, 0);
    vector[ctz(free)] = 1;
    for (let row = rank - 1; row >= 0; row--) {
      const own = from(SYSTEM, WIDTH * row);
      vector[PIVOTS[row]] = -inner(own, vector) / own[PIVOTS[row]];
    }
  }
}

/** The real roots of c3 t³ + c2 t² + c1 t + c0, by Cardano's and Viète's formulas. Gives their number. */
function findRoots(c3: f64, c2: f64, c1: f64, c0: f64): i32 {
  const offset = c2 / (3 * c3);
  const p = offset * offset - c1 / (3 * c3);
  const q = offset * offset * offset + (c0 - offset * c1) / (2 * c3);
  ROOTS[0] = 0;
  // Every matrix of the pencil is singular, as for exact matches of one plane.
  if (!isFinite(q)) return 1;
  const discriminant = q * q - p * p * p;
  if (discriminant >= 0) {
    const part = -Math.cbrt(q + Math.sign(q) * Math.sqrt(discriminant));
    ROOTS[0] = part + (part === 0 ? 0 : p / part) - offset;
    return 1;
  }
  const angle = Math.acos(q / Math.sqrt(p * p * p));
  for (let i = 0; i < 3; i++) {
    ROOTS[i] = -2 * Math.sqrt(p) * Math.cos((angle + f64(2 * i) * Math.PI) / 3) - offset;
  }
  return 3;
}

/**
 * The oriented epipolar constraint (Chum, Werner and Matas, 2004): points in front of both cameras
 * have epipolar lines F x1 and e2 × x2 that all agree in direction, or all disagree.
 */
function isOriented(f: Doubles, matches: Doubles): bool {
  // The columns of the cofactors are multiples of the second epipole.
  cofactors(f, COFACTORS);
  const column = from(COFACTORS, largestEntry(COFACTORS) % 3);
  let agreeing = 0;
  for (let at = 0; at < 7 * RECORD; at += RECORD) {
    const x = matches[at];
    const y = matches[at + 1];
    const a = column[3] - column[6] * matches[at + 3];
    const b = column[6] * matches[at + 2] - column[0];
    agreeing += i32(a * (f[0] * x + f[1] * y + f[2]) + b * (f[3] * x + f[4] * y + f[5]) > 0);
  }
  return agreeing === 0 || agreeing === 7;
}
