/** Point transfer, epipolar lines and epipoles of a homography or a fundamental matrix. */
import { cofactors, inner, transpose, type Matrix3 } from "./matrix3.ts";

type Triple = [number, number, number];

function apply(m: Matrix3, x: number, y: number): Triple {
  return [m[0] * x + m[1] * y + m[2], m[3] * x + m[4] * y + m[5], m[6] * x + m[7] * y + m[8]];
}

export function transfer(h: Matrix3, x: number, y: number): [number, number] {
  const [u, v, depth] = apply(h, x, y);
  return [u / depth, v / depth];
}

/** du/dx, du/dy, dv/dx and dv/dy of a homography at a point. */
export function jacobianOf(h: Matrix3, x: number, y: number): number[] {
  const depth = h[6] * x + h[7] * y + h[8];
  const u = (h[0] * x + h[1] * y + h[2]) / depth;
  const v = (h[3] * x + h[4] * y + h[5]) / depth;
  return [
    (h[0] - u * h[6]) / depth,
    (h[1] - u * h[7]) / depth,
    (h[3] - v * h[6]) / depth,
    (h[4] - v * h[7]) / depth,
  ];
}

export function invertHomography(h: Matrix3): number[] {
  const adjugate = transpose(cofactors(h));
  const determinant = h[0] * adjugate[0] + h[1] * adjugate[3] + h[2] * adjugate[6];
  return Array.from(adjugate, (entry) => entry / determinant);
}

/** The line a x + b y + c = 0 in the other view on which the point's match lies; a² + b² = 1. */
export function epipolarLine(f: Matrix3, x: number, y: number, fromView: 0 | 1): Triple {
  const [a, b, c] = apply(fromView === 0 ? f : transpose(f), x, y);
  const length = Math.hypot(a, b) || 1;
  return [a / length, b / length, c / length];
}

/** The epipole of each view as homogeneous `x, y, w` of unit length; w is 0 at infinity. */
export function epipoles(f: Matrix3): [Triple, Triple] {
  // The cofactors of a matrix of rank two are the outer product of its two null vectors.
  const product = cofactors(f);
  return [longestRow(product), longestRow(transpose(product))];
}

/**
 * One of the Fs that every match of a homography satisfies: [e]× H, with horizontal epipolar lines.
 */
export function fundamentalThrough(h: Matrix3): number[] {
  return [0, 0, 0, -h[6], -h[7], -h[8], h[3], h[4], h[5]];
}

/** Of a normalised F, the least second singular value and the greatest third, over the first. */
const RANK_TWO = { second: 1e-2, third: 1e-9 };

export function hasRankTwo(f: Matrix3): boolean {
  const minors = cofactors(f);
  const [first, firstTwo] = [f, minors].map((m) => Math.sqrt(inner(m, m)));
  const determinant = Math.abs(inner(f, minors)) / 3;
  return firstTwo > RANK_TWO.second * first ** 2 && determinant < RANK_TWO.third * first * firstTwo;
}

function longestRow(m: Matrix3): Triple {
  const lengths = [0, 3, 6].map((at) => Math.hypot(m[at], m[at + 1], m[at + 2]));
  const at = 3 * lengths.indexOf(Math.max(...lengths));
  const length = Math.max(...lengths) || 1;
  return [m[at] / length, m[at + 1] / length, m[at + 2] / length];
}
