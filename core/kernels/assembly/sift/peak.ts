// Places an extremum of the difference of Gaussians to a fraction of a sample (Lowe, section 4).

/** An extremum whose principal curvatures differ by more than this factor lies on an edge. */
const MAX_CURVATURE_RATIO: f64 = 10;

/** Just over half a sample, or a peak midway between two samples would hop between them for ever. */
const CONVERGED_OFFSET = 0.6;

const MAX_MOVES = 5;

let layerBytes: usize = 0;

function difference(at: usize): f64 {
  return ((load<i16>(at + layerBytes) as i32) - (load<i16>(at) as i32)) as f64;
}

function slope(at: usize, step: usize): f64 {
  return (difference(at + step) - difference(at - step)) / 2;
}

function curvature(at: usize, step: usize): f64 {
  return difference(at + step) + difference(at - step) - 2 * difference(at);
}

function mixedDerivative(at: usize, step: usize, across: usize): f64 {
  return (slope(at + across, step) - slope(at - across, step)) / 2;
}

/**
 * Moves from sample to sample towards the extremum of a local quadratic fit, and writes its x, y,
 * layer and contrast as doubles. False if it does not converge, comes within `margin` of the
 * border, leaves layers 1 to `lastLayer`, or lies on an edge.
 */
export function refinePeak(
  stack: usize,
  width: i32,
  height: i32,
  bytesOfLayer: usize,
  lastLayer: f64,
  margin: f64,
  column: f64,
  row: f64,
  layer: f64,
  out: usize,
): bool {
  layerBytes = bytesOfLayer;
  const stride = 2 * width;
  for (let move = 0; move < MAX_MOVES; move++) {
    const at = stack + (layer as i32) * layerBytes + (row as i32) * stride + 2 * (column as i32);
    const gx = slope(at, 2);
    const gy = slope(at, stride);
    const gs = slope(at, layerBytes);
    const xx = curvature(at, 2);
    const yy = curvature(at, stride);
    const ss = curvature(at, layerBytes);
    const xy = mixedDerivative(at, 2, stride);
    const xs = mixedDerivative(at, 2, layerBytes);
    const ys = mixedDerivative(at, stride, layerBytes);

    // One step of Newton's method (equations 2 and 3), solved by cofactors.
    const cxx = yy * ss - ys * ys;
    const cxy = xs * ys - xy * ss;
    const cxs = xy * ys - xs * yy;
    const cyy = xx * ss - xs * xs;
    const cys = xy * xs - xx * ys;
    const css = xx * yy - xy * xy;
    const determinant = xx * cxx + xy * cxy + xs * cxs;
    const dx = -(cxx * gx + cxy * gy + cxs * gs) / determinant;
    const dy = -(cxy * gx + cyy * gy + cys * gs) / determinant;
    const ds = -(cxs * gx + cys * gy + css * gs) / determinant;

    if (max(max(abs(dx), abs(dy)), abs(ds)) < CONVERGED_OFFSET) {
      store<f64>(out, column + dx);
      store<f64>(out, row + dy, 8);
      store<f64>(out, layer + ds, 16);
      store<f64>(out, abs(difference(at) + (gx * dx + gy * dy + gs * ds) / 2), 24);
      const limit = (MAX_CURVATURE_RATIO + 1) * (MAX_CURVATURE_RATIO + 1) * css;
      return (xx + yy) * (xx + yy) * MAX_CURVATURE_RATIO < limit;
    }
    column = Math.round(column + dx);
    row = Math.round(row + dy);
    layer = Math.round(layer + ds);
    const toBorder = min(min(column, row), min(width - 1 - column, height - 1 - row));
    if (!(toBorder >= margin && layer >= 1 && layer <= lastLayer)) return false;
  }
  return false;
}
