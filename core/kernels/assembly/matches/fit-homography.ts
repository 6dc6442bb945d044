import { Doubles, fill, Integers } from "../shared/arrays";
import { divide, factor, inner, solve } from "./algebra";
import {
  findNormalisingMap,
  invertMap,
  MAP,
  moment,
  RECORD,
  SHIFT,
  sumMoments,
  WEIGHT,
} from "./moments";

/** The normal equations of H's first eight entries. Only the lower triangle is read. */
const NORMAL = changetype<Doubles>(memory.data(64 * 8));
const RIGHT = changetype<Doubles>(memory.data(8 * 8));
/** Those of the parameters. */
const REDUCED = changetype<Doubles>(memory.data(64 * 8));
const SOLUTION = changetype<Doubles>(memory.data(8 * 8));
/** Each entry's parameter from 0, or −1, and its sign. */
const PARAMETERS = changetype<Integers>(memory.data(8 * 4));
const SIGNS = changetype<Doubles>(memory.data(8 * 8));

/**
 * The direct linear transform on the matches' own normalised points. Their centre maps to a finite
 * point, so the last entry may be fixed at 1. If `h` holds a start, dividing by the projective depth
 * under it turns the algebraic error into the transfer error. False if there is no answer.
 *
 * `pattern` gives, for each of the other eight entries, the parameter that it equals: from 1,
 * negative for its opposite, and 0 for none.
 */
export function fitHomography(
  matches: Doubles,
  count: i32,
  h: Doubles,
  hasStart: bool,
  pattern: Doubles,
): bool {
  let size = 0;
  for (let entry = 0; entry < 8; entry++) size = max(size, i32(pattern[entry]));
  if (2 * count < size || !findNormalisingMap(matches, count)) return false;
  for (let at = 0; hasStart && at < count * RECORD; at += RECORD) {
    const depth = h[6] * matches[at] + h[7] * matches[at + 1] + h[8];
    matches[at + WEIGHT] *= 1 / (depth * depth);
  }
  sumMoments(matches, count);
  setNormalEquations();

  // A second view's y axis may point the other way, as that of a map does.
  const isMirrored = count > 2 && RIGHT[0] * RIGHT[4] < RIGHT[1] * RIGHT[3];
  for (let entry = 0; entry < 8; entry++) {
    const code = i32(isMirrored && (entry === 3 || entry === 4) ? -pattern[entry] : pattern[entry]);
    PARAMETERS[entry] = abs(code) - 1;
    SIGNS[entry] = code < 0 ? -1 : 1;
  }
  reduceToParameters(size);
  if (!factor(REDUCED, size)) return false;
  solve(REDUCED, size, SOLUTION);
  for (let entry = 0; entry < 8; entry++) {
    h[entry] = PARAMETERS[entry] < 0 ? 0 : SIGNS[entry] * SOLUTION[PARAMETERS[entry]];
  }
  h[8] = 1;
  invertMap();
  remapHomography(h, MAP);
  return true;
}

function setNormalEquations(): void {
  fill<f64>(NORMAL, 64, 0);
  fill<f64>(RIGHT, 8, 0);
  for (let k = 0; k < 3; k++) {
    for (let axis = 0; axis < 2; axis++) {
      const row = 3 * axis + k;
      for (let l = 0; l < 3; l++) NORMAL[8 * row + 3 * axis + l] = moment(2, 2, k, l);
      for (let l = 0; l < 2; l++) NORMAL[8 * (6 + l) + row] = -moment(axis, 2, k, l);
      RIGHT[row] = moment(axis, 2, k, 2);
      if (k === 2) continue;
      for (let l = 0; l < 2; l++) NORMAL[8 * (6 + k) + 6 + l] += moment(axis, axis, k, l);
      RIGHT[6 + k] -= moment(axis, axis, k, 2);
    }
  }
}

function reduceToParameters(size: i32): void {
  fill<f64>(REDUCED, size * size, 0);
  fill<f64>(SOLUTION, size, 0);
  for (let i = 0; i < 8; i++) {
    const parameter = PARAMETERS[i];
    if (parameter < 0) continue;
    SOLUTION[parameter] += SIGNS[i] * RIGHT[i];
    for (let j = 0; j < 8; j++) {
      const other = PARAMETERS[j];
      if (other < 0 || other > parameter) continue;
      REDUCED[size * parameter + other] += SIGNS[i] * SIGNS[j] * NORMAL[8 * max(i, j) + min(i, j)];
    }
  }
}

/** The standard form ends in 1, or has unit length if its last entry vanishes. */
export function remapHomography(h: Doubles, map: Doubles): void {
  for (let at = 0; at < 9; at += 3) {
    h[at + 2] = map[0] * h[at + 2] - map[SHIFT] * h[at] - map[SHIFT + 1] * h[at + 1];
  }
  for (let column = 0; column < 3; column++) {
    h[column] = map[1] * h[column] + map[SHIFT + 2] * h[6 + column];
    h[3 + column] = map[1] * h[3 + column] + map[SHIFT + 3] * h[6 + column];
  }
  const length = Math.sqrt(inner(h, h));
  divide(h, Math.abs(h[8]) > F64.EPSILON * F64.EPSILON * length ? h[8] : length);
}
