// The descriptor: histograms of gradients in a grid rotated with the keypoint (Lowe, section 6).
import {
  angleOf,
  columnsFrom,
  falloff,
  firstInside,
  lastInside,
  slope,
  squaredLength,
  toIntegers,
} from "./gradient";

const CELLS = 4;
const ORIENTATIONS = 8;
/** A sample counts towards a cell until it is one cell from its centre, so half a cell outside. */
const REACH: f32 = 2.5;
/** No entry of a unit descriptor may exceed this, so that a few strong edges do not dominate it. */
const MAX_ENTRY: f32 = 0.2;
const BYTES_PER_UNIT: f32 = 512;

// Samples are summed by the square between four cell centres in which they fall. For each of its
// orientations, and one more that wraps round, a square holds one lane for each of its corners.
const SQUARES = CELLS + 1;
const SQUARE_BYTES = 16 * (ORIENTATIONS + 1);
const squares = memory.data(SQUARES * SQUARES * SQUARE_BYTES, 16);
const entries = memory.data(4 * CELLS * CELLS * ORIENTATIONS, 16);

// Samples are gathered in fours, with a vector for each of these fields. Short loops then work on
// them: one long loop would run out of registers, and wait for each of its results in turn.
const ALONG = 0;
const ACROSS = 16;
const U = 32;
const V = 48;
const SQUARED_LENGTH = 64;
const ORIENTATION = 80;
const WEIGHT = 96;
const FOUR_BYTES = 112;
/** A row of the grid may have as many again. */
const MAX_FOURS = 64;
const gathered = memory.data(2 * MAX_FOURS * FOUR_BYTES, 16);

/** Splits the four corners' weights between an orientation and the next. */
function addCorners(offset: i32, corners: v128, share: v128): void {
  const at = squares + offset;
  const upper = f32x4.mul(corners, share);
  v128.store(at, f32x4.add(v128.load(at), f32x4.sub(corners, upper)));
  v128.store(at, f32x4.add(v128.load(at, 16), upper), 16);
}

/** Adds four samples by trilinear interpolation. `u` and `v` count squares from the corner. */
function addSamples(u: v128, v: v128, orientation: v128, weight: v128): void {
  const column = f32x4.floor(u);
  const row = f32x4.floor(v);
  const bin = f32x4.floor(orientation);
  const square = f32x4.add(f32x4.mul(row, f32x4.splat(SQUARES as f32)), column);
  const slot = f32x4.add(f32x4.mul(square, f32x4.splat((ORIENTATIONS + 1) as f32)), bin);
  // Samples outside the grid have no weight, and go to slot 0.
  const offsets = v128.and(i32x4.shl(toIntegers(slot), 4), f32x4.gt(weight, f32x4.splat(0)));

  const bottom = f32x4.mul(weight, f32x4.sub(v, row));
  const top = f32x4.sub(weight, bottom);
  const topRight = f32x4.mul(top, f32x4.sub(u, column));
  const bottomRight = f32x4.mul(bottom, f32x4.sub(u, column));
  const topLeft = f32x4.sub(top, topRight);
  const bottomLeft = f32x4.sub(bottom, bottomRight);
  const top01 = v128.shuffle<f32>(topLeft, topRight, 0, 4, 1, 5);
  const top23 = v128.shuffle<f32>(topLeft, topRight, 2, 6, 3, 7);
  const bottom01 = v128.shuffle<f32>(bottomLeft, bottomRight, 0, 4, 1, 5);
  const bottom23 = v128.shuffle<f32>(bottomLeft, bottomRight, 2, 6, 3, 7);
  const share = f32x4.sub(orientation, bin);
  addCorners(
    i32x4.extract_lane(offsets, 0),
    v128.shuffle<f64>(top01, bottom01, 0, 2),
    v128.shuffle<f32>(share, share, 0, 0, 0, 0),
  );
  addCorners(
    i32x4.extract_lane(offsets, 1),
    v128.shuffle<f64>(top01, bottom01, 1, 3),
    v128.shuffle<f32>(share, share, 1, 1, 1, 1),
  );
  addCorners(
    i32x4.extract_lane(offsets, 2),
    v128.shuffle<f64>(top23, bottom23, 0, 2),
    v128.shuffle<f32>(share, share, 2, 2, 2, 2),
  );
  addCorners(
    i32x4.extract_lane(offsets, 3),
    v128.shuffle<f64>(top23, bottom23, 1, 3),
    v128.shuffle<f32>(share, share, 3, 3, 3, 3),
  );
}

function addGathered(end: usize): void {
  for (let at = gathered; at < end; at += FOUR_BYTES) {
    const angle = angleOf(v128.load(at, ALONG), v128.load(at, ACROSS));
    v128.store(at, f32x4.mul(angle, f32x4.splat(ORIENTATIONS as f32)), ORIENTATION);
  }
  for (let at = gathered; at < end; at += FOUR_BYTES) {
    // The window's spread is half the grid's width: two cells.
    const window = falloff(squaredLength(v128.load(at, U), v128.load(at, V)), 1.0 / 8);
    v128.store(at, f32x4.mul(f32x4.sqrt(v128.load(at, SQUARED_LENGTH)), window), WEIGHT);
  }
  const reach = f32x4.splat(REACH);
  for (let at = gathered; at < end; at += FOUR_BYTES) {
    const u = f32x4.add(v128.load(at, U), reach);
    const v = f32x4.add(v128.load(at, V), reach);
    addSamples(u, v, v128.load(at, ORIENTATION), v128.load(at, WEIGHT));
  }
}

/** A cell is the bottom right corner of the square at `at`, and a corner of three more. */
function sumCorners(at: usize): f32 {
  const below = at + SQUARES * SQUARE_BYTES;
  const upper = load<f32>(at, 12) + load<f32>(at + SQUARE_BYTES, 8);
  return upper + load<f32>(below, 4) + load<f32>(below + SQUARE_BYTES);
}

function gatherEntries(): void {
  for (let cell = 0; cell < CELLS * CELLS; cell++) {
    const square = squares + ((cell / CELLS) * SQUARES + (cell % CELLS)) * SQUARE_BYTES;
    const out = entries + 4 * ORIENTATIONS * cell;
    store<f32>(out, sumCorners(square) + sumCorners(square + 16 * ORIENTATIONS));
    for (let bin = 1; bin < ORIENTATIONS; bin++) {
      store<f32>(out + 4 * bin, sumCorners(square + 16 * bin));
    }
  }
}

/** The length of the entries, with none counted as more than `limit`. */
function cappedLength(limit: f32): f32 {
  let sum = f32x4.splat(0);
  for (let at = 0; at < 4 * CELLS * CELLS * ORIENTATIONS; at += 16) {
    const entry = f32x4.pmin(v128.load(entries + at), f32x4.splat(limit));
    sum = f32x4.add(sum, f32x4.mul(entry, entry));
  }
  sum = f32x4.add(sum, v128.shuffle<f32>(sum, sum, 2, 3, 0, 1));
  return sqrt(f32x4.extract_lane(sum, 0) + f32x4.extract_lane(sum, 1));
}

function writeBytes(out: usize): void {
  const limit = MAX_ENTRY * cappedLength(f32.MAX_VALUE);
  const gain = f32x4.splat(BYTES_PER_UNIT / max<f32>(cappedLength(limit), 1e-6));
  for (let at = 0; at < CELLS * CELLS * ORIENTATIONS; at += 4) {
    const entry = f32x4.pmin(v128.load(entries + 4 * at), f32x4.splat(limit));
    const whole = toIntegers(f32x4.pmax(f32x4.mul(entry, gain), f32x4.splat(0)));
    const shorts = i16x8.narrow_i32x4_s(whole, whole);
    v128.store32_lane(out + at, i8x16.narrow_i16x8_u(shorts, shorts), 0);
  }
}

/**
 * Writes the 128 bytes of a descriptor: 4 × 4 cells by rows, with 8 orientations each.
 * (cos, sin) is the keypoint's direction divided by the width of a cell in samples.
 */
export function describe(
  layer: usize,
  width: i32,
  height: i32,
  x: f32,
  y: f32,
  cos: f32,
  sin: f32,
  out: usize,
): void {
  memory.fill(squares, 0, SQUARES * SQUARES * SQUARE_BYTES);
  const radius = (REACH * (abs(cos) + abs(sin))) / (cos * cos + sin * sin);
  // The grid is the intersection of two strips. Along a row, each has a half-width and a moving
  // middle.
  const perCos: f32 = 1 / copysign(max<f32>(abs(cos), 1e-6), cos);
  const perSin: f32 = 1 / copysign(max<f32>(abs(sin), 1e-6), sin);
  const halfU = REACH * abs(perCos);
  const halfV = REACH * abs(perSin);
  const c = f32x4.splat(cos);
  const s = f32x4.splat(sin);
  const lastRow = lastInside(y + radius, height);
  let end = gathered;
  for (let row = firstInside(y - radius); row <= lastRow; row++) {
    const dy = (row as f32) - y;
    const middleU = -dy * sin * perCos;
    const middleV = dy * cos * perSin;
    const first = firstInside(x + max(middleU - halfU, middleV - halfV));
    const last = lastInside(x + min(middleU + halfU, middleV + halfV), width);
    for (let column = first; column <= last; column += 4) {
      const at = layer + 2 * (row * width + column);
      const gx = slope(at, 2);
      const gy = slope(at, 2 * width);
      const along = f32x4.add(f32x4.mul(gx, c), f32x4.mul(gy, s));
      const across = f32x4.sub(f32x4.mul(gy, c), f32x4.mul(gx, s));
      const columns = columnsFrom(column);
      const dx = f32x4.sub(columns, f32x4.splat(x));
      const u = f32x4.add(f32x4.mul(dx, c), f32x4.splat(dy * sin));
      const v = f32x4.sub(f32x4.splat(dy * cos), f32x4.mul(dx, s));
      const inside = v128.and(
        f32x4.lt(f32x4.pmax(f32x4.abs(u), f32x4.abs(v)), f32x4.splat(REACH - 1e-4)),
        f32x4.le(columns, f32x4.splat(last as f32)),
      );
      v128.store(end, along, ALONG);
      v128.store(end, across, ACROSS);
      v128.store(end, u, U);
      v128.store(end, v, V);
      v128.store(end, v128.and(squaredLength(gx, gy), inside), SQUARED_LENGTH);
      end += FOUR_BYTES;
    }
    if (row === lastRow || end >= gathered + MAX_FOURS * FOUR_BYTES) {
      addGathered(end);
      end = gathered;
    }
  }
  gatherEntries();
  writeBytes(out);
}
