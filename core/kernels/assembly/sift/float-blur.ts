// A Gaussian blur in floats, with mirrored borders. It adds in OpenCV's order, and so gives its bits.
// `weights` holds 2 · radius + 1 taps. Each function may write 64 bytes past the end of its row.
import { reflect } from "./blur";

/** Writes `count` samples as floats. */
export function toFloats(samples: usize, count: i32, out: usize): void {
  for (let x = 0; x < count; x += 4) {
    v128.store(out + 4 * x, f32x4.convert_i32x4_s(v128.load16x4_s(samples + 2 * x)));
  }
}

/** `scratch` has room for the row and for `radius` floats on each side. */
export function blurAcross(
  row: usize,
  width: i32,
  weights: usize,
  radius: i32,
  scratch: usize,
  out: usize,
): void {
  const first = scratch + 4 * radius;
  const last = first + 4 * (width - 1);
  memory.copy(first, row, 4 * width);
  for (let step = 4; step <= 4 * radius; step += 4) {
    store<f32>(first - step, load<f32>(first + step));
    store<f32>(last + step, load<f32>(last - step));
  }
  for (let at = 0; at < 4 * width; at += 64) {
    // prettier-ignore
    let a = f32x4.splat(0), b = a, c = a, d = a;
    for (let tap = 0; tap <= 8 * radius; tap += 4) {
      const weight = v128.load32_splat(weights + tap);
      const from = scratch + at + tap;
      a = f32x4.add(a, f32x4.mul(weight, v128.load(from)));
      b = f32x4.add(b, f32x4.mul(weight, v128.load(from, 16)));
      c = f32x4.add(c, f32x4.mul(weight, v128.load(from, 32)));
      d = f32x4.add(d, f32x4.mul(weight, v128.load(from, 48)));
    }
    v128.store(out + at, a);
    v128.store(out + at, b, 16);
    v128.store(out + at, c, 32);
    v128.store(out + at, d, 48);
  }
}

/** To the nearest, and a half to the even one: the sum's low bits are the number. */
function rounded(floats: v128): v128 {
  const shift = f32x4.splat(12582912);
  return i32x4.sub(f32x4.add(floats, shift), shift);
}

/** Writes row y of the blur down the columns of `image`, both as floats and as samples. */
export function blurDown(
  image: usize,
  width: i32,
  height: i32,
  y: i32,
  weights: usize,
  radius: i32,
  floats: usize,
  samples: usize,
): void {
  const stride = 4 * width;
  const centre = weights + 4 * radius;
  for (let at = 0; at < stride; at += 64) {
    const own = image + y * stride + at;
    let weight = v128.load32_splat(centre);
    let a = f32x4.mul(weight, v128.load(own));
    let b = f32x4.mul(weight, v128.load(own, 16));
    let c = f32x4.mul(weight, v128.load(own, 32));
    let d = f32x4.mul(weight, v128.load(own, 48));
    for (let tap = 1; tap <= radius; tap++) {
      const p = image + reflect(y - tap, height) * stride + at;
      const q = image + reflect(y + tap, height) * stride + at;
      weight = v128.load32_splat(centre + 4 * tap);
      a = f32x4.add(a, f32x4.mul(weight, f32x4.add(v128.load(p), v128.load(q))));
      b = f32x4.add(b, f32x4.mul(weight, f32x4.add(v128.load(p, 16), v128.load(q, 16))));
      c = f32x4.add(c, f32x4.mul(weight, f32x4.add(v128.load(p, 32), v128.load(q, 32))));
      d = f32x4.add(d, f32x4.mul(weight, f32x4.add(v128.load(p, 48), v128.load(q, 48))));
    }
    v128.store(floats + at, a);
    v128.store(floats + at, b, 16);
    v128.store(floats + at, c, 32);
    v128.store(floats + at, d, 48);
    v128.store(samples + at / 2, i16x8.narrow_i32x4_s(rounded(a), rounded(b)));
    v128.store(samples + at / 2, i16x8.narrow_i32x4_s(rounded(c), rounded(d)), 16);
  }
}
