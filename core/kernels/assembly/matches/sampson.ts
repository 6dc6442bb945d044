// Sampson's approximation of the squared distance to the nearest exact match, both points moving. The
// matches are rows of x1, y1, x2, y2. Two are taken at a time, so an odd count writes one number more.
// A distance that is not defined is infinite.
import { Doubles, from, setVector, vectorAt } from "../shared/arrays";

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

/** The matrix's entries and then infinity, each twice. V8 would build such vectors anew in each round. */
const ENTRIES = changetype<Doubles>(memory.data(10 * 16, 16));
const INFINITY = 9;

function spread(matrix: Doubles): void {
  for (let i = 0; i < 9; i++) setVector(ENTRIES, 2 * i, f64x2.splat(matrix[i]));
  setVector(ENTRIES, 2 * INFINITY, f64x2.splat(Infinity));
}

function entry(index: i32): v128 {
  return vectorAt(ENTRIES, 2 * index);
}

export function homographyResiduals(matches: Doubles, count: i32, h: Doubles, out: Doubles): void {
  spread(h);
  for (let row = 0; row < count; row += 2) {
    const pair = changetype<usize>(from(matches, 4 * row));
    const x = xOf(v128.load(pair), v128.load(pair, 32));
    const y = yOf(v128.load(pair), v128.load(pair, 32));
    const u = xOf(v128.load(pair, 16), v128.load(pair, 48));
    const v = yOf(v128.load(pair, 16), v128.load(pair, 48));
    const depth = f64x2.add(linear(entry(6), x, entry(7), y), entry(8));
    const errorU = f64x2.sub(
      f64x2.add(linear(entry(0), x, entry(1), y), entry(2)),
      f64x2.mul(u, depth),
    );
    const errorV = f64x2.sub(
      f64x2.add(linear(entry(3), x, entry(4), y), entry(5)),
      f64x2.mul(v, depth),
    );
    const ux = f64x2.sub(entry(0), f64x2.mul(u, entry(6)));
    const uy = f64x2.sub(entry(1), f64x2.mul(u, entry(7)));
    const vx = f64x2.sub(entry(3), f64x2.mul(v, entry(6)));
    const vy = f64x2.sub(entry(4), f64x2.mul(v, entry(7)));
    const uu = f64x2.add(linear(ux, ux, uy, uy), f64x2.mul(depth, depth));
    const vv = f64x2.add(linear(vx, vx, vy, vy), f64x2.mul(depth, depth));
    const uv = linear(ux, vx, uy, vy);
    const mixed = f64x2.mul(f64x2.mul(f64x2.add(errorU, errorU), errorV), uv);
    const above = f64x2.add(
      f64x2.sub(f64x2.mul(f64x2.mul(errorU, errorU), vv), mixed),
      f64x2.mul(f64x2.mul(errorV, errorV), uu),
    );
    const squared = f64x2.div(above, f64x2.sub(f64x2.mul(uu, vv), f64x2.mul(uv, uv)));
    const isSound = f64x2.ge(squared, f64x2.splat(0));
    setVector(out, row, v128.bitselect(squared, entry(INFINITY), isSound));
  }
}

export function fundamentalResiduals(matches: Doubles, count: i32, f: Doubles, out: Doubles): void {
  spread(f);
  for (let row = 0; row < count; row += 2) {
    const pair = changetype<usize>(from(matches, 4 * row));
    const x = xOf(v128.load(pair), v128.load(pair, 32));
    const y = yOf(v128.load(pair), v128.load(pair, 32));
    const u = xOf(v128.load(pair, 16), v128.load(pair, 48));
    const v = yOf(v128.load(pair, 16), v128.load(pair, 48));
    const du = f64x2.add(linear(entry(0), x, entry(1), y), entry(2));
    const dv = f64x2.add(linear(entry(3), x, entry(4), y), entry(5));
    const dx = f64x2.add(linear(entry(0), u, entry(3), v), entry(6));
    const dy = f64x2.add(linear(entry(1), u, entry(4), v), entry(7));
    const error = f64x2.add(
      linear(u, du, v, dv),
      f64x2.add(linear(entry(6), x, entry(7), y), entry(8)),
    );
    const gradient = f64x2.add(
      f64x2.add(linear(du, du, dv, dv), f64x2.mul(dx, dx)),
      f64x2.mul(dy, dy),
    );
    setVector(out, row, f64x2.pmin(entry(INFINITY), f64x2.div(f64x2.mul(error, error), gradient)));
  }
}
