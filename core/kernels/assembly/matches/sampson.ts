// Sampson's approximation of the squared distance to the nearest exact match, both points moving. The
// matches are rows of x1, y1, x2, y2. Two are taken at a time, so an odd count writes one number more.
import { Doubles, setVector, vectorAt } from "../shared/arrays";

/** One axis of two matches, from the points that both have in one view. */
function xOf(first: v128, second: v128): v128 {
  return v128.shuffle<f64>(first, second, 0, 2);
}

function yOf(first: v128, second: v128): v128 {
  return v128.shuffle<f64>(first, second, 1, 3);
}

/** a x + b y */
function linear(a: v128, x: v128, b: v128, y: v128): v128 {
  return f64x2.add(f64x2.mul(a, x), f64x2.mul(b, y));
}

/** Stores squared residuals, with infinity for any that is NaN or below 0. */
function storeSquared(out: Doubles, row: i32, squared: v128): void {
  const isSound = f64x2.ge(squared, f64x2.splat(0));
  setVector(out, row, v128.bitselect(squared, f64x2.splat(Infinity), isSound));
}

export function homographyResiduals(matches: Doubles, count: i32, h: Doubles, out: Doubles): void {
  const h0 = f64x2.splat(h[0]);
  const h1 = f64x2.splat(h[1]);
  const h2 = f64x2.splat(h[2]);
  const h3 = f64x2.splat(h[3]);
  const h4 = f64x2.splat(h[4]);
  const h5 = f64x2.splat(h[5]);
  const h6 = f64x2.splat(h[6]);
  const h7 = f64x2.splat(h[7]);
  const h8 = f64x2.splat(h[8]);
  for (let row = 0; row < count; row += 2) {
    const at = 4 * row;
    const x = xOf(vectorAt(matches, at), vectorAt(matches, at + 4));
    const y = yOf(vectorAt(matches, at), vectorAt(matches, at + 4));
    const u = xOf(vectorAt(matches, at + 2), vectorAt(matches, at + 6));
    const v = yOf(vectorAt(matches, at + 2), vectorAt(matches, at + 6));
    const depth = f64x2.add(linear(h6, x, h7, y), h8);
    const errorU = f64x2.sub(f64x2.add(linear(h0, x, h1, y), h2), f64x2.mul(u, depth));
    const errorV = f64x2.sub(f64x2.add(linear(h3, x, h4, y), h5), f64x2.mul(v, depth));
    const ux = f64x2.sub(h0, f64x2.mul(u, h6));
    const uy = f64x2.sub(h1, f64x2.mul(u, h7));
    const vx = f64x2.sub(h3, f64x2.mul(v, h6));
    const vy = f64x2.sub(h4, f64x2.mul(v, h7));
    const uu = f64x2.add(linear(ux, ux, uy, uy), f64x2.mul(depth, depth));
    const vv = f64x2.add(linear(vx, vx, vy, vy), f64x2.mul(depth, depth));
    const uv = linear(ux, vx, uy, vy);
    const mixed = f64x2.mul(f64x2.mul(f64x2.add(errorU, errorU), errorV), uv);
    const above = f64x2.add(
      f64x2.sub(f64x2.mul(f64x2.mul(errorU, errorU), vv), mixed),
      f64x2.mul(f64x2.mul(errorV, errorV), uu),
    );
    storeSquared(out, row, f64x2.div(above, f64x2.sub(f64x2.mul(uu, vv), f64x2.mul(uv, uv))));
  }
}

export function fundamentalResiduals(matches: Doubles, count: i32, f: Doubles, out: Doubles): void {
  const f0 = f64x2.splat(f[0]);
  const f1 = f64x2.splat(f[1]);
  const f2 = f64x2.splat(f[2]);
  const f3 = f64x2.splat(f[3]);
  const f4 = f64x2.splat(f[4]);
  const f5 = f64x2.splat(f[5]);
  const f6 = f64x2.splat(f[6]);
  const f7 = f64x2.splat(f[7]);
  const f8 = f64x2.splat(f[8]);
  for (let row = 0; row < count; row += 2) {
    const at = 4 * row;
    const x = xOf(vectorAt(matches, at), vectorAt(matches, at + 4));
    const y = yOf(vectorAt(matches, at), vectorAt(matches, at + 4));
    const u = xOf(vectorAt(matches, at + 2), vectorAt(matches, at + 6));
    const v = yOf(vectorAt(matches, at + 2), vectorAt(matches, at + 6));
    const du = f64x2.add(linear(f0, x, f1, y), f2);
    const dv = f64x2.add(linear(f3, x, f4, y), f5);
    const dx = f64x2.add(linear(f0, u, f3, v), f6);
    const dy = f64x2.add(linear(f1, u, f4, v), f7);
    const error = f64x2.add(linear(u, du, v, dv), f64x2.add(linear(f6, x, f7, y), f8));
    const gradient = f64x2.add(
      f64x2.add(linear(du, du, dv, dv), f64x2.mul(dx, dx)),
      f64x2.mul(dy, dy),
    );
    storeSquared(out, row, f64x2.div(f64x2.mul(error, error), gradient));
  }
}
