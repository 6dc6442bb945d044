// Geodesic distances and a two-label cut, on the cells of a working image.
import { fill, Floats, from, setVector, vectorAt } from "../shared/arrays";
import { sumOf } from "./image";
import { take } from "./scratch";

// @inline
function squaredContrast(image: Floats, cell: i32, other: i32): f32 {
  const offset = f32x4.sub(vectorAt(image, 4 * cell), vectorAt(image, 4 * other));
  // The blurred luma, and both chromas.
  return sumOf(f32x4.mul(f32x4.mul(offset, offset), f32x4(0, 1, 1, 1)));
}

/** Forward and backward sweeps. Each pair follows one more turn of a path. */
const SWEEPS = 2;

/**
 * Lowers `distances` to those of the shortest paths over eight neighbours, by raster scans (Toivanen,
 * 1996). A step's length is √((stepWeight · its length in cells)² + (contrastWeight · its contrast)²).
 */
export function gridGeodesics(
  image: Floats,
  width: i32,
  height: i32,
  stepWeight: f32,
  contrastWeight: f32,
  distances: Floats,
): void {
  const contrast = contrastWeight * contrastWeight;
  for (let sweep = 0; sweep < 2 * SWEEPS; sweep++) {
    sweepGeodesics(image, width, height, stepWeight, contrast, sweep & 1 ? -1 : 1, distances);
  }
}

export function sweepGeodesics(
  image: Floats,
  width: i32,
  height: i32,
  straight: f32,
  contrast: f32,
  direction: i32,
  distances: Floats,
): void {
  const diagonal = straight * (Math.SQRT2 as f32);
  for (let j = 0; j < height; j++) {
    for (let i = 0; i < width; i++) {
      const cell = direction > 0 ? j * width + i : (height - j) * width - 1 - i;
      let least = distances[cell];
      for (let side = 0; side < 4; side++) {
        const across = side === 0 ? -1 : side - 2;
        const down = side === 0 ? 0 : -1;
        if (((i + across) as u32) >= (width as u32) || j + down < 0) continue;
        const other = cell + direction * (down * width + across);
        const plain = across && down ? diagonal : straight;
        if (distances[other] + plain >= least) continue;
        const length =
          contrast > 0
            ? sqrt(plain * plain + contrast * squaredContrast(image, cell, other))
            : plain;
        if (distances[other] + length < least) least = distances[other] + length;
      }
      distances[cell] = least;
    }
  }
}

/** The primal and dual step sizes. Their product is 1 / ‖∇‖². */
const PRIMAL_STEP: f32 = 0.25;
const DUAL_STEP: f32 = 0.5;

/**
 * Minimises Σ smoothness · |W ∇u| − gain · u over u in [0, 1], by the primal-dual method of Chambolle
 * and Pock (2011). W is `floor` across a strong edge, and halfway to 1 at `edgeContrast`. The minimum
 * is a cut (Chan, Esedoglu and Nikolova, 2006): u is 0 or 1 almost everywhere. `u` is also the start.
 */
export function cutGrid(
  image: Floats,
  width: i32,
  height: i32,
  gains: Floats,
  smoothness: f32,
  floor: f32,
  edgeContrast: f32,
  steps: i32,
  u: Floats,
): void {
  const count = width * height;
  // Each plane has a row of zeros before and after it, so that no neighbour needs a check.
  const stride = count + 2 * (width + 4);
  const planes = take<f32>(7 * stride);
  fill<f32>(planes, 7 * stride, 0);
  const at = from(planes, width + 4);
  const scale: f32 = 1 / (edgeContrast * edgeContrast);
  for (let cell = 0; cell < count; cell++) {
    for (let axis = 0; axis < 2; axis++) {
      if (axis ? cell + width >= count : (cell + 1) % width === 0) continue;
      const contrast = scale * squaredContrast(image, cell, cell + (axis ? width : 1));
      at[axis * stride + cell] = floor + (1 - floor) / (1 + contrast);
    }
    at[4 * stride + cell] = at[5 * stride + cell] = u[cell];
    at[6 * stride + cell] = gains[cell] / smoothness;
  }
  for (let step = 0; step < steps; step++) cutStep(at, stride, count, width);
  for (let cell = 0; cell < count; cell++) u[cell] = at[4 * stride + cell];
}

/** The planes are W across and down, the dual field across and down, u, its extrapolation, and the gain. */
export function cutStep(planes: Floats, stride: i32, count: i32, width: i32): void {
  const wx = planes;
  const wy = from(planes, stride);
  const px = from(planes, 2 * stride);
  const py = from(planes, 3 * stride);
  const u = from(planes, 4 * stride);
  const ahead = from(planes, 5 * stride);
  const gains = from(planes, 6 * stride);
  const one = f32x4.splat(1);
  for (let at = 0; at < count; at += 4) {
    const here = vectorAt(ahead, at);
    const dx = f32x4.mul(vectorAt(wx, at), f32x4.sub(vectorAt(ahead, at + 1), here));
    const dy = f32x4.mul(vectorAt(wy, at), f32x4.sub(vectorAt(ahead, at + width), here));
    const x = f32x4.add(vectorAt(px, at), f32x4.mul(f32x4.splat(DUAL_STEP), dx));
    const y = f32x4.add(vectorAt(py, at), f32x4.mul(f32x4.splat(DUAL_STEP), dy));
    const length = f32x4.sqrt(f32x4.add(f32x4.mul(x, x), f32x4.mul(y, y)));
    const shrink = f32x4.div(one, f32x4.pmax(one, length));
    setVector(px, at, f32x4.mul(x, shrink));
    setVector(py, at, f32x4.mul(y, shrink));
  }
  for (let at = 0; at < count; at += 4) {
    const across = f32x4.sub(flux(wx, px, at), flux(wx, px, at - 1));
    const down = f32x4.sub(flux(wy, py, at), flux(wy, py, at - width));
    const force = f32x4.add(f32x4.add(across, down), vectorAt(gains, at));
    const before = vectorAt(u, at);
    const moved = f32x4.add(before, f32x4.mul(f32x4.splat(PRIMAL_STEP), force));
    const after = f32x4.pmin(one, f32x4.pmax(f32x4.splat(0), moved));
    setVector(u, at, after);
    setVector(ahead, at, f32x4.sub(f32x4.add(after, after), before));
  }
}

// @inline
function flux(weights: Floats, field: Floats, at: i32): v128 {
  return f32x4.mul(vectorAt(weights, at), vectorAt(field, at));
}
