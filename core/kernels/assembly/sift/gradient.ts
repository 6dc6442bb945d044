// Gradients of four samples of a layer at a time. Angles are in turns, from the x axis towards y.

export function slope(at: usize, step: usize): v128 {
  return f32x4.convert_i32x4_s(i32x4.sub(v128.load16x4_s(at + step), v128.load16x4_s(at - step)));
}

export function squaredLength(x: v128, y: v128): v128 {
  return f32x4.add(f32x4.mul(x, x), f32x4.mul(y, y));
}

/** Turns `angle` into `half − angle` in the lanes of `mask`. */
function mirror(angle: v128, half: f32, mask: v128): v128 {
  return v128.bitselect(f32x4.sub(f32x4.splat(half), angle), angle, mask);
}

/** The angle of (x, y), from 0 to just under 1, to within 0.04°. */
export function angleOf(x: v128, y: v128): v128 {
  const across = f32x4.abs(x);
  const down = f32x4.abs(y);
  const longer = f32x4.add(f32x4.pmax(across, down), f32x4.splat(1e-6));
  const t = f32x4.div(f32x4.pmin(across, down), longer);
  const t2 = f32x4.mul(t, t);
  const tail = f32x4.add(f32x4.mul(t2, f32x4.splat(0.0126272)), f32x4.splat(-0.0459447));
  let angle = f32x4.mul(t, f32x4.add(f32x4.mul(t2, tail), f32x4.splat(0.1584155)));
  angle = mirror(angle, 0.25, f32x4.gt(down, across));
  angle = mirror(angle, 0.5, f32x4.lt(x, f32x4.splat(0)));
  return mirror(angle, 0.99999, f32x4.lt(y, f32x4.splat(0)));
}

/** exp(−rate · squared), as (1 − rate · squared / 64)^64. */
export function falloff(squared: v128, rate: f32): v128 {
  let power = f32x4.sub(f32x4.splat(1), f32x4.mul(squared, f32x4.splat(rate / 64)));
  power = f32x4.mul(power, power);
  power = f32x4.mul(power, power);
  power = f32x4.mul(power, power);
  power = f32x4.mul(power, power);
  power = f32x4.mul(power, power);
  return f32x4.mul(power, power);
}

/** Whole numbers under 2^23 as integers, without the range checks of a true conversion. */
export function toIntegers(whole: v128): v128 {
  return v128.xor(f32x4.add(whole, f32x4.splat(8388608)), f32x4.splat(8388608));
}

export function columnsFrom(column: i32): v128 {
  return f32x4.add(f32x4.splat(column as f32), f32x4(0, 1, 2, 3));
}

export function firstInside(from: f32): i32 {
  return max(1, ceil(from) as i32);
}

export function lastInside(to: f32, size: i32): i32 {
  return min(size - 2, floor(to) as i32);
}
