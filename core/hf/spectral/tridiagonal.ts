import { rotate } from "./columns.ts";

/** Wilkinson's shift converges cubically and needs two or three: this only guards against NaN. */
const MAX_SWEEPS_PER_VALUE = 60;

/**
 * The eigenvalues, in no order, of the symmetric tridiagonal matrix in which `couplings[i]` joins
 * rows i and i + 1, by the implicit QL method. `vectors` has one vector for each row and receives
 * the same rotations: rows of the identity become the eigenvectors.
 */
export function diagonalise(
  diagonal: readonly number[],
  couplings: readonly number[],
  vectors: readonly Float64Array[],
): number[] {
  const size = diagonal.length;
  const d = diagonal.slice();
  const e = couplings.slice();
  const isNegligible = (i: number): boolean =>
    Math.abs(e[i]) <= Number.EPSILON * (Math.abs(d[i]) + Math.abs(d[i + 1]));

  for (let first = 0; first < size; first++) {
    for (let sweep = 0; sweep < MAX_SWEEPS_PER_VALUE; sweep++) {
      let last = first;
      while (last < size - 1 && !isNegligible(last)) last++;
      if (last === first) break;
      chaseBulge(d, e, first, last, vectors);
    }
  }
  return d;
}

/** One shifted QL step on the unreduced block first … last of diagonal `d` and couplings `e`. */
function chaseBulge(
  d: number[],
  e: number[],
  first: number,
  last: number,
  vectors: readonly Float64Array[],
): void {
  const slope = (d[first + 1] - d[first]) / (2 * e[first]);
  const root = Math.sqrt(slope * slope + 1);
  let pivot = d[last] - d[first] + e[first] / (slope + (slope < 0 ? -root : root));
  let sin = 1;
  let cos = 1;
  let carried = 0;
  for (let i = last - 1; i >= first; i--) {
    const bulge = sin * e[i];
    const coupling = cos * e[i];
    const length = Math.sqrt(bulge * bulge + pivot * pivot);
    e[i + 1] = length;
    if (length === 0) {
      d[i + 1] -= carried;
      e[last] = 0;
      return;
    }
    sin = bulge / length;
    cos = pivot / length;
    const lower = d[i + 1] - carried;
    const mixed = (d[i] - lower) * sin + 2 * cos * coupling;
    carried = sin * mixed;
    d[i + 1] = lower + carried;
    pivot = cos * mixed - coupling;
    rotate(vectors[i], vectors[i + 1], cos, -sin);
  }
  d[first] -= carried;
  e[first] = pivot;
  e[last] = 0;
}
