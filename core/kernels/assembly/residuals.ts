// Residuals and scores of one model against all points, four points at a time in single precision.
// Points are stored one axis after another, each padded to `stride` bytes, a multiple of 16.
// The residual functions share one signature, and each bears its model's name.

export { claimRows, histogram, listLabelled, listUnder, listWon } from "./residuals/inliers";
export { gatherRows, weighRows } from "./residuals/members";

/** Those of `addLogDensities`, and a far residual. V8 would build a constant vector anew in each round. */
const CONSTANTS = memory.data<f32>([1, Mathf.SQRT1_2, Mathf.LN2, 2, 2.0 / 3.0, 0.4, 100, 1e12]);

function entry(parameters: usize, index: i32): v128 {
  return v128.load32_splat(parameters + (index << 2));
}

/** a x + b y + c */
function affine(a: v128, x: v128, b: v128, y: v128, c: v128): v128 {
  return f32x4.add(f32x4.add(f32x4.mul(a, x), f32x4.mul(b, y)), c);
}

function squaredLength(x: v128, y: v128): v128 {
  return f32x4.add(f32x4.mul(x, x), f32x4.mul(y, y));
}

/** Stores a squared residual, with NaN and infinity turned into a large finite number. */
function storeSquared(at: usize, squared: v128): void {
  v128.store(at, f32x4.pmin(entry(CONSTANTS, 7), squared));
}

export function homography(points: usize, stride: usize, h: usize, out: usize): void {
  const h0 = entry(h, 0);
  const h1 = entry(h, 1);
  const h2 = entry(h, 2);
  const h3 = entry(h, 3);
  const h4 = entry(h, 4);
  const h5 = entry(h, 5);
  const h6 = entry(h, 6);
  const h7 = entry(h, 7);
  const h8 = entry(h, 8);
  for (let at: usize = 0; at < stride; at += 16) {
    const x = v128.load(points + at);
    const y = v128.load(points + stride + at);
    const u = v128.load(points + 2 * stride + at);
    const v = v128.load(points + 3 * stride + at);
    const depth = affine(h6, x, h7, y, h8);
    const errorU = f32x4.sub(affine(h0, x, h1, y, h2), f32x4.mul(u, depth));
    const errorV = f32x4.sub(affine(h3, x, h4, y, h5), f32x4.mul(v, depth));
    const ux = f32x4.sub(h0, f32x4.mul(u, h6));
    const uy = f32x4.sub(h1, f32x4.mul(u, h7));
    const vx = f32x4.sub(h3, f32x4.mul(v, h6));
    const vy = f32x4.sub(h4, f32x4.mul(v, h7));
    // Both halves of the quotient are written as sums of squares, so nothing cancels.
    const depth2 = f32x4.mul(depth, depth);
    const crossX = f32x4.sub(f32x4.mul(errorU, vx), f32x4.mul(errorV, ux));
    const crossY = f32x4.sub(f32x4.mul(errorU, vy), f32x4.mul(errorV, uy));
    const area = f32x4.sub(f32x4.mul(ux, vy), f32x4.mul(uy, vx));
    const slopes = f32x4.add(f32x4.add(squaredLength(ux, uy), squaredLength(vx, vy)), depth2);
    const above = f32x4.add(
      squaredLength(crossX, crossY),
      f32x4.mul(depth2, squaredLength(errorU, errorV)),
    );
    const below = f32x4.add(f32x4.mul(area, area), f32x4.mul(depth2, slopes));
    storeSquared(out + at, f32x4.div(above, below));
  }
}

export function fundamental(points: usize, stride: usize, f: usize, out: usize): void {
  const f0 = entry(f, 0);
  const f1 = entry(f, 1);
  const f2 = entry(f, 2);
  const f3 = entry(f, 3);
  const f4 = entry(f, 4);
  const f5 = entry(f, 5);
  const f6 = entry(f, 6);
  const f7 = entry(f, 7);
  const f8 = entry(f, 8);
  for (let at: usize = 0; at < stride; at += 16) {
    const x = v128.load(points + at);
    const y = v128.load(points + stride + at);
    const u = v128.load(points + 2 * stride + at);
    const v = v128.load(points + 3 * stride + at);
    const du = affine(f0, x, f1, y, f2);
    const dv = affine(f3, x, f4, y, f5);
    const error = affine(du, u, dv, v, affine(f6, x, f7, y, f8));
    const first = squaredLength(affine(f0, u, f3, v, f6), affine(f1, u, f4, v, f7));
    const gradient = f32x4.add(first, squaredLength(du, dv));
    storeSquared(out + at, f32x4.div(f32x4.mul(error, error), gradient));
  }
}

export function line(points: usize, stride: usize, abc: usize, out: usize): void {
  const a = entry(abc, 0);
  const b = entry(abc, 1);
  const c = entry(abc, 2);
  for (let at: usize = 0; at < stride; at += 16) {
    const distance = affine(a, v128.load(points + at), b, v128.load(points + stride + at), c);
    storeSquared(out + at, f32x4.mul(distance, distance));
  }
}

export function circle(points: usize, stride: usize, parameters: usize, out: usize): void {
  const centreX = entry(parameters, 0);
  const centreY = entry(parameters, 1);
  const radius = entry(parameters, 2);
  for (let at: usize = 0; at < stride; at += 16) {
    const x = f32x4.sub(v128.load(points + at), centreX);
    const y = f32x4.sub(v128.load(points + stride + at), centreY);
    const distance = f32x4.sub(f32x4.sqrt(squaredLength(x, y)), radius);
    storeSquared(out + at, f32x4.mul(distance, distance));
  }
}

export function motion(
  points: usize,
  stride: usize,
  mean: usize,
  out: usize,
  dimension: i32,
): void {
  for (let at: usize = 0; at < stride; at += 16) {
    let first = f32x4.splat(0);
    let second = first;
    let third = first;
    let squared = first;
    for (let axis = 0; axis < dimension; axis++) {
      const offset = f32x4.sub(v128.load(points + axis * stride + at), entry(mean, axis));
      first = f32x4.add(first, f32x4.mul(offset, entry(mean, dimension + axis)));
      second = f32x4.add(second, f32x4.mul(offset, entry(mean, 2 * dimension + axis)));
      third = f32x4.add(third, f32x4.mul(offset, entry(mean, 3 * dimension + axis)));
    }
    if (v128.any_true(f32x4.ne(first, first))) {
      storeSquared(out + at, motionWithGaps(points + at, stride, mean, dimension));
      continue;
    }
    // A second pass: in single precision the residual would drown in a difference of lengths.
    for (let axis = 0; axis < dimension; axis++) {
      const along = affine(
        first,
        entry(mean, dimension + axis),
        second,
        entry(mean, 2 * dimension + axis),
        f32x4.mul(third, entry(mean, 3 * dimension + axis)),
      );
      const offset = f32x4.sub(v128.load(points + axis * stride + at), entry(mean, axis));
      const rest = f32x4.sub(offset, along);
      squared = f32x4.add(squared, f32x4.mul(rest, rest));
    }
    storeSquared(out + at, squared);
  }
}

/** As in `core/geometry/track-gaps.ts`. */
const RIDGE: f32 = 1e-6;

/** sum + a b */
function plus(sum: v128, a: v128, b: v128): v128 {
  return f32x4.add(sum, f32x4.mul(a, b));
}

/** sum − a b */
function minus(sum: v128, a: v128, b: v128): v128 {
  return f32x4.sub(sum, f32x4.mul(a, b));
}

/** Four tracks by least squares on their seen axes, where the directions u, v, w are not orthogonal. */
function motionWithGaps(tracks: usize, stride: usize, mean: usize, dimension: i32): v128 {
  const zero = f32x4.splat(0);
  let uu = f32x4.splat(RIDGE);
  let vv = uu;
  let ww = uu;
  let uv = zero;
  let uw = zero;
  let vw = zero;
  let first = zero;
  let second = zero;
  let third = zero;
  let freedom = f32x4.splat(-3);
  for (let axis = 0; axis < dimension; axis++) {
    const raw = f32x4.sub(v128.load(tracks + axis * stride), entry(mean, axis));
    const isSeen = f32x4.eq(raw, raw);
    const offset = v128.and(raw, isSeen);
    const u = v128.and(entry(mean, dimension + axis), isSeen);
    const v = v128.and(entry(mean, 2 * dimension + axis), isSeen);
    const w = v128.and(entry(mean, 3 * dimension + axis), isSeen);
    uu = plus(uu, u, u);
    uv = plus(uv, u, v);
    uw = plus(uw, u, w);
    vv = plus(vv, v, v);
    vw = plus(vw, v, w);
    ww = plus(ww, w, w);
    first = plus(first, offset, u);
    second = plus(second, offset, v);
    third = plus(third, offset, w);
    freedom = f32x4.add(freedom, v128.and(entry(CONSTANTS, 0), isSeen));
  }
  // Gaussian elimination.
  const vOnU = f32x4.div(uv, uu);
  const wOnU = f32x4.div(uw, uu);
  vv = minus(vv, vOnU, uv);
  vw = minus(vw, vOnU, uw);
  second = minus(second, vOnU, first);
  const wOnV = f32x4.div(vw, vv);
  ww = minus(minus(ww, wOnU, uw), wOnV, vw);
  third = f32x4.div(minus(minus(third, wOnU, first), wOnV, second), ww);
  second = f32x4.div(minus(second, vw, third), vv);
  first = f32x4.div(minus(minus(first, uv, second), uw, third), uu);

  let squared = zero;
  for (let axis = 0; axis < dimension; axis++) {
    const raw = f32x4.sub(v128.load(tracks + axis * stride), entry(mean, axis));
    let rest = minus(raw, first, entry(mean, dimension + axis));
    rest = minus(rest, second, entry(mean, 2 * dimension + axis));
    rest = minus(rest, third, entry(mean, 3 * dimension + axis));
    squared = f32x4.add(squared, v128.and(f32x4.mul(rest, rest), f32x4.eq(raw, raw)));
  }
  // Infinity or NaN for a track without a degree of freedom.
  return f32x4.div(
    f32x4.mul(squared, f32x4.splat(<f32>(dimension - 3))),
    f32x4.pmax(zero, freedom),
  );
}

/** out = base + slope · offsets + biases */
export function startGains(
  offsets: usize,
  biases: usize,
  stride: usize,
  out: usize,
  base: f32,
  slope: f32,
): void {
  for (let at: usize = 0; at < stride; at += 16) {
    const rise = f32x4.mul(f32x4.splat(slope), v128.load(offsets + at));
    v128.store(out + at, f32x4.add(f32x4.add(f32x4.splat(base), rise), v128.load(biases + at)));
  }
}

/**
 * out += (weight + rise · offsets) · (peak − slope · ln(1 + squared / spread)): the logarithm of
 * Student's density, weighted. `shape` holds peak, slope, 1 / spread, weight and rise, and last a limit:
 * a point whose squared residual lies past it loses 100 more.
 */
export function addLogDensities(
  squared: usize,
  stride: usize,
  shape: usize,
  out: usize,
  offsets: usize,
): void {
  const one = entry(CONSTANTS, 0);
  const rootHalf = entry(CONSTANTS, 1);
  const logTwo = entry(CONSTANTS, 2);
  const inverse = entry(shape, 2);
  for (let at: usize = 0; at < stride; at += 16) {
    const residual = v128.load(squared + at);
    const base = f32x4.add(one, f32x4.mul(residual, inverse));
    // Its logarithm, to within 1e-5, from 2^exponent times a mantissa between √½ and √2.
    const exponent = i32x4.shr_s(i32x4.sub(base, rootHalf), 23);
    const mantissa = i32x4.sub(base, i32x4.shl(exponent, 23));
    const z = f32x4.div(f32x4.sub(mantissa, one), f32x4.add(mantissa, one));
    const z2 = f32x4.mul(z, z);
    const tail = f32x4.add(entry(CONSTANTS, 4), f32x4.mul(z2, entry(CONSTANTS, 5)));
    const series = f32x4.mul(z, f32x4.add(entry(CONSTANTS, 3), f32x4.mul(z2, tail)));
    const logarithm = f32x4.add(series, f32x4.mul(f32x4.convert_i32x4_s(exponent), logTwo));

    const density = f32x4.sub(entry(shape, 0), f32x4.mul(entry(shape, 1), logarithm));
    const weight = f32x4.add(entry(shape, 3), f32x4.mul(entry(shape, 4), v128.load(offsets + at)));
    const loss = v128.and(f32x4.gt(residual, entry(shape, 5)), entry(CONSTANTS, 6));
    const gain = f32x4.sub(f32x4.mul(weight, density), loss);
    v128.store(out + at, f32x4.add(v128.load(out + at), gain));
  }
}

/**
 * out += height · (1 / (1 + |L (p − centre)|²) − 0.8), for the first two axes p of each point. An even
 * patch lies at about 0.8 of the peak, so on the whole its rows gain nothing. `shape` holds the
 * centre, the entries xx, yx and yy of the triangular L, and the height.
 */
export function addBump(points: usize, stride: usize, shape: usize, out: usize): void {
  for (let at: usize = 0; at < stride; at += 16) {
    const x = f32x4.sub(v128.load(points + at), entry(shape, 0));
    const y = f32x4.sub(v128.load(points + stride + at), entry(shape, 1));
    const along = f32x4.mul(entry(shape, 2), x);
    const across = f32x4.add(f32x4.mul(entry(shape, 3), x), f32x4.mul(entry(shape, 4), y));
    const below = f32x4.add(f32x4.splat(1), squaredLength(along, across));
    const rise = f32x4.sub(f32x4.div(f32x4.splat(1), below), f32x4.splat(0.8));
    const bump = f32x4.mul(entry(shape, 5), rise);
    v128.store(out + at, f32x4.add(v128.load(out + at), bump));
  }
}
