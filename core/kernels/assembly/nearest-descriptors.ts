// The exact nearest descriptors between two sets, in both directions in one pass.
//
// Each descriptor has a sketch: its projection on a few orthonormal axes, in 16 bits. Two sketches
// are never further apart than their descriptors, so most pairs are ruled out by sketch alone, four
// rows by eight columns at a time, and only the rest are measured in full.
export { centredSample, improveAxis } from "./descriptors/main-axes";

const NONE = i32.MAX_VALUE;

/** One of the two sets. Every field but the first is an address, with one entry for a descriptor. */
@unmanaged
class Side {
  count: i32;
  descriptors: usize;
  sketches: usize;
  /** Half the squared length of the sketch. */
  halfNorms: usize;
  /** Half the squared distance that a sketch must be within for its descriptor to matter. */
  limits: usize;
  /** The nearest of the other set, its squared distance, and the next nearest's: 3 × 32 bits. */
  results: usize;
}

let length = 0;
let axes = 0;
let gain: f32 = 0;

/** Descriptors have a multiple of 8 bytes. Sketches have a multiple of 16 axes of length `gain`. */
export function configure(descriptorLength: i32, sketchAxes: i32, sketchGain: f32): void {
  length = descriptorLength;
  axes = sketchAxes;
  gain = sketchGain;
}

function toShorts(low: v128, high: v128): v128 {
  const rounded = i32x4.trunc_sat_f32x4_s(f32x4.nearest(low));
  return i16x8.narrow_i32x4_s(rounded, i32x4.trunc_sat_f32x4_s(f32x4.nearest(high)));
}

function sumLanes(lanes: v128): i32 {
  const pairs = i32x4.add(lanes, v128.shuffle<i32>(lanes, lanes, 2, 3, 0, 1));
  return i32x4.extract_lane(pairs, 0) + i32x4.extract_lane(pairs, 1);
}

/** Sketches are stored in blocks of eight: the first two axes of each, then the next two, and so on. */
function sketchAt(side: Side, index: i32): usize {
  return side.sketches + (index >> 3) * 16 * axes + 4 * (index & 7);
}

function storeAxes(sketch: usize, axis: i32, shorts: v128): void {
  v128.store32_lane(sketch + 16 * axis, shorts, 0);
  v128.store32_lane(sketch + 16 * axis + 32, shorts, 1);
  v128.store32_lane(sketch + 16 * axis + 64, shorts, 2);
  v128.store32_lane(sketch + 16 * axis + 96, shorts, 3);
}

/** Sketches one descriptor and clears its results. `basis` has a row of floats for each byte. */
export function prepare(side: Side, index: i32, basis: usize): void {
  const descriptor = side.descriptors + index * length;
  let squares = i32x4.splat(0);
  for (let axis = 0; axis < axes; axis += 16) {
    // prettier-ignore
    let a = f32x4.splat(0), b = a, c = a, d = a;
    for (let byte = 0; byte < length; byte++) {
      const value = f32x4.convert_i32x4_s(i32x4.splat(load<u8>(descriptor + byte)));
      const row = basis + 4 * (byte * axes + axis);
      a = f32x4.add(a, f32x4.mul(value, v128.load(row)));
      b = f32x4.add(b, f32x4.mul(value, v128.load(row, 16)));
      c = f32x4.add(c, f32x4.mul(value, v128.load(row, 32)));
      d = f32x4.add(d, f32x4.mul(value, v128.load(row, 48)));
    }
    const low = toShorts(a, b);
    const high = toShorts(c, d);
    storeAxes(sketchAt(side, index), axis, low);
    storeAxes(sketchAt(side, index), axis + 8, high);
    squares = i32x4.add(squares, i32x4.dot_i16x8_s(low, low));
    squares = i32x4.add(squares, i32x4.dot_i16x8_s(high, high));
  }
  store<i32>(side.halfNorms + 4 * index, sumLanes(squares) >> 1);
  store<i32>(side.limits + 4 * index, NONE);
  store<i32>(side.results + 12 * index, -1);
  store<i32>(side.results + 12 * index, NONE, 4);
  store<i32>(side.results + 12 * index, NONE, 8);
}

function squaredDistance(first: usize, second: usize): i32 {
  let sum = i32x4.splat(0);
  for (let byte = 0; byte < length; byte += 8) {
    const step = i16x8.sub(v128.load8x8_u(first + byte), v128.load8x8_u(second + byte));
    sum = i32x4.add(sum, i32x4.dot_i16x8_s(step, step));
  }
  return sumLanes(sum);
}

/** The greatest length among descriptors of `bytes` bytes. */
export function longest(descriptors: usize, count: i32, bytes: i32): f64 {
  let most = 0;
  for (let start = descriptors; start < descriptors + count * bytes; start += bytes) {
    let sum = i32x4.splat(0);
    for (let byte = 0; byte < bytes; byte += 8) {
      const shorts = v128.load8x8_u(start + byte);
      sum = i32x4.add(sum, i32x4.dot_i16x8_s(shorts, shorts));
    }
    most = max(most, sumLanes(sum));
  }
  return sqrt(most as f64);
}

/** Writes the basis for `prepare`, from axes of unit length that lie one after another as doubles. */
export function toBasis(unitAxes: usize, out: usize): void {
  for (let axis = 0; axis < axes; axis++) {
    for (let byte = 0; byte < length; byte++) {
      const value = gain * load<f64>(unitAxes + 8 * (axis * length + byte));
      store<f32>(out + 4 * (byte * axes + axis), value as f32);
    }
  }
}

/** Rounding moves two sketches apart by at most 1 along each axis; 1 more covers float error. */
function limitFor(squared: i32): i32 {
  if (squared === NONE) return NONE;
  const distance = gain * sqrt(squared as f32) + sqrt(axes as f32) + 1;
  return (0.5 * distance * distance) as i32;
}

function measure(rows: Side, row: i32, columns: Side, column: i32): void {
  if (row >= rows.count || column >= columns.count) return;
  const squared = squaredDistance(
    rows.descriptors + row * length,
    columns.descriptors + column * length,
  );
  const ofRow = rows.results + 12 * row;
  if (squared < load<i32>(ofRow, 8)) {
    const nearest = load<i32>(ofRow, 4);
    if (squared < nearest) store<i32>(ofRow, column);
    store<i32>(ofRow, min(squared, nearest), 4);
    store<i32>(ofRow, max(squared, nearest), 8);
    store<i32>(rows.limits + 4 * row, limitFor(max(squared, nearest)));
  }
  // A column needs no runner-up: the ratio test looks one way only.
  const ofColumn = columns.results + 12 * column;
  if (squared < load<i32>(ofColumn, 4)) {
    store<i32>(ofColumn, row);
    store<i32>(ofColumn, squared, 4);
    store<i32>(columns.limits + 4 * column, limitFor(squared));
  }
}

function addDot(sum: v128, a: v128, b: v128): v128 {
  return i32x4.add(sum, i32x4.dot_i16x8_s(a, b));
}

/** For eight columns, whether their sketches are near enough to this row's to matter to either. */
function mayMatter(rows: Side, row: i32, left: v128, right: v128, columnLimits: usize): v128 {
  const norm = v128.load32_splat(rows.halfNorms + 4 * row);
  const limit = v128.load32_splat(rows.limits + 4 * row);
  return i16x8.narrow_i32x4_s(
    i32x4.gt_s(i32x4.max_s(limit, v128.load(columnLimits)), i32x4.sub(norm, left)),
    i32x4.gt_s(i32x4.max_s(limit, v128.load(columnLimits, 16)), i32x4.sub(norm, right)),
  );
}

/** Compares the four rows from `row` with the columns from `from` to `to`. Ties go to the first. */
export function compare(rows: Side, row: i32, columns: Side, from: i32, to: i32): void {
  const rowSketches = sketchAt(rows, row);
  const blockBytes: usize = 16 * axes;
  for (let column = from; column < to; column += 8) {
    const block = sketchAt(columns, column);
    const norms = columns.halfNorms + 4 * column;
    // prettier-ignore
    let a0 = i32x4.neg(v128.load(norms)), b0 = a0, c0 = a0, d0 = a0;
    // prettier-ignore
    let a1 = i32x4.neg(v128.load(norms, 16)), b1 = a1, c1 = a1, d1 = a1;
    for (let at: usize = 0; at < blockBytes; at += 32) {
      const left = v128.load(block + at);
      const right = v128.load(block + at, 16);
      let pair = v128.load32_splat(rowSketches + at);
      a0 = addDot(a0, pair, left);
      a1 = addDot(a1, pair, right);
      pair = v128.load32_splat(rowSketches + at, 4);
      b0 = addDot(b0, pair, left);
      b1 = addDot(b1, pair, right);
      pair = v128.load32_splat(rowSketches + at, 8);
      c0 = addDot(c0, pair, left);
      c1 = addDot(c1, pair, right);
      pair = v128.load32_splat(rowSketches + at, 12);
      d0 = addDot(d0, pair, left);
      d1 = addDot(d1, pair, right);
    }
    const limits = columns.limits + 4 * column;
    const upper = i8x16.narrow_i16x8_s(
      mayMatter(rows, row, a0, a1, limits),
      mayMatter(rows, row + 1, b0, b1, limits),
    );
    const lower = i8x16.narrow_i16x8_s(
      mayMatter(rows, row + 2, c0, c1, limits),
      mayMatter(rows, row + 3, d0, d1, limits),
    );
    let pairs = i8x16.bitmask(upper) | (i8x16.bitmask(lower) << 16);
    for (; pairs !== 0; pairs &= pairs - 1) {
      measure(rows, row + (ctz(pairs) >> 3), columns, column + (ctz(pairs) & 7));
    }
  }
}
