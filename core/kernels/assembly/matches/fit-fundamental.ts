import { copy, Doubles, fill } from "../shared/arrays";
import { addScaled, cofactors, divide, factor, inner, normalise, solve } from "./algebra";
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

/** Added to the diagonal, as a share of the total weight, so that exact points can be factored. */
const RIDGE = 1e-12;
/** Inverse iterations without and with the rank constraint; more change no label on real data. */
const FREE_STEPS = 3;
const CONSTRAINED_STEPS = 6;
/** The squared angle of a step after which the iteration has converged. */
const CONVERGED = 1e-10;
/** Newton steps onto det F = 0. Each squares the error. */
const RANK_STEPS = 4;
/** Inverse iteration needs only a start that is not orthogonal to the answer. */
const ARBITRARY_START = changetype<Doubles>(
  memory.data<f64>([0.01, 0.02, 0.3, 0.04, 0.05, 0.6, -0.7, -0.8, 0.09]),
);

const NORMAL = changetype<Doubles>(memory.data(81 * 8));
const NEXT = changetype<Doubles>(memory.data(9 * 8));
const GRADIENT = changetype<Doubles>(memory.data(9 * 8));
const CORRECTION = changetype<Doubles>(memory.data(9 * 8));

/**
 * Least squares with Taubin's normalisation, by inverse iteration, and with Sampson weights if `f`
 * holds a start. The rank constraint is part of the iteration: cutting the least singular value
 * afterwards would move the matrix of a small object by many times its noise. False if there is no answer.
 */
export function fitFundamental(matches: Doubles, count: i32, f: Doubles, hasStart: bool): bool {
  if (count < 7 || !findNormalisingMap(matches, count)) return false;
  if (hasStart) divideByGradients(matches, count, f);
  sumMoments(matches, count);
  for (let row = 0; row < 9; row++) {
    for (let column = 0; column <= row; column++) {
      NORMAL[9 * row + column] = moment(row / 3, column / 3, row % 3, column % 3);
    }
    NORMAL[10 * row] += RIDGE * moment(2, 2, 2, 2);
  }
  if (!factor(NORMAL, 9)) return false;

  if (hasStart) changeCoordinates(f, MAP);
  else copy(f, ARBITRARY_START, 9);
  for (let step = hasStart ? 0 : -FREE_STEPS; step < CONSTRAINED_STEPS; step++) {
    gradientMomentsTimes(f, NEXT);
    solve(NORMAL, 9, NEXT);
    if (step >= 0) constrainRank(NEXT, f);
    if (!normalise(NEXT)) return false;
    const overlap = inner(NEXT, f);
    const hasConverged = step >= 0 && overlap * overlap > (1 - CONVERGED) * inner(f, f);
    copy(f, NEXT, 9);
    if (hasConverged) break;
  }
  for (let step = 0; step < RANK_STEPS; step++) {
    cofactors(f, GRADIENT);
    const slope = inner(GRADIENT, GRADIENT);
    if (slope > 0) addScaled(f, -inner(GRADIENT, f) / (3 * slope), GRADIENT);
  }
  invertMap();
  remapFundamental(f, MAP);
  return true;
}

function divideByGradients(matches: Doubles, count: i32, f: Doubles): void {
  for (let at = 0; at < count * RECORD; at += RECORD) {
    const du = f[0] * matches[at] + f[1] * matches[at + 1] + f[2];
    const dv = f[3] * matches[at] + f[4] * matches[at + 1] + f[5];
    const dx = f[0] * matches[at + 2] + f[3] * matches[at + 3] + f[6];
    const dy = f[1] * matches[at + 2] + f[4] * matches[at + 3] + f[7];
    matches[at + WEIGHT] *= 1 / (du * du + dv * dv + dx * dx + dy * dy);
  }
}

/** N f, where fᵀ N f is the weighted sum of the squared gradients of x2ᵀ F x1. */
function gradientMomentsTimes(f: Doubles, product: Doubles): void {
  fill<f64>(product, 9, 0);
  for (let i = 0; i < 2; i++) {
    for (let j = 0; j < 3; j++) {
      for (let k = 0; k < 3; k++) {
        product[3 * i + j] += f[3 * i + k] * moment(2, 2, k, j);
        product[3 * j + i] += f[3 * k + i] * moment(k, j, 2, 2);
      }
    }
  }
}

/** Moves `next` onto det F = 0, linearised about `f` and made homogeneous. */
function constrainRank(next: Doubles, f: Doubles): void {
  cofactors(f, GRADIENT);
  addScaled(GRADIENT, (-2 * inner(GRADIENT, f)) / (3 * inner(f, f)), f);
  copy(CORRECTION, GRADIENT, 9);
  solve(NORMAL, 9, CORRECTION);
  const stiffness = inner(GRADIENT, CORRECTION);
  if (stiffness > 0) addScaled(next, -inner(GRADIENT, next) / stiffness, CORRECTION);
}

function changeCoordinates(f: Doubles, map: Doubles): void {
  for (let at = 0; at < 9; at += 3) {
    f[at + 2] = map[0] * f[at + 2] - map[SHIFT] * f[at] - map[SHIFT + 1] * f[at + 1];
  }
  for (let at = 0; at < 3; at++) {
    f[at + 6] = map[1] * f[at + 6] - map[SHIFT + 2] * f[at] - map[SHIFT + 3] * f[at + 3];
  }
}

/** The standard form has unit length, and its largest entry is positive. */
export function remapFundamental(f: Doubles, map: Doubles): void {
  changeCoordinates(f, map);
  let largest = f[0];
  for (let i = 1; i < 9; i++) if (Math.abs(f[i]) > Math.abs(largest)) largest = f[i];
  divide(f, Math.sign(largest) * Math.sqrt(inner(f, f)));
}
