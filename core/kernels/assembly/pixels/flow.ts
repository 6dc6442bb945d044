// Optical flow on a grid of patches: coarse-to-fine PatchMatch (Hu, Song and Li, CVPR 2016), then
// Lucas–Kanade steps as in DIS (Kroeger et al., ECCV 2016). Each patch is resampled once, by the
// Jacobian of its nearest seed, so that every comparison is a plain shift in the other image.
import { Bytes, Floats, from, Integers, setVector, vectorAt } from "../shared/arrays";
import { halved, mix, sample, sumOf } from "./image";
import { take } from "./scratch";

/** Cells. A node's patch is 8 × 8, and the nodes lie this far apart at every level. */
export const STRIDE = 4;
const HALF: f32 = 3.5;
/** Cells of repeated border around the other image, so that no load is clamped. */
const PAD = 8;
/** The coarsest level is at least this many cells high and wide. */
const MIN_SIDE = 20;

/** The coarser levels find the motions, so the finest only sharpens them. Reaches are in its cells. */
const SWEEPS = 3;
const FINEST_SWEEPS = 1;
const REACH: f32 = 160;
const FINEST_REACH: f32 = 8;
/** Each random try looks this much less far than the one before. */
const REACH_DECAY: f32 = 0.8;
/** A node searches at random while its cost is over this share of the cost of no match. */
const BAD_MATCH: f32 = 0.7;

/** A seed is x, y, u, v and the Jacobian du/dx, du/dy, dv/dx, dv/dy. */
const SEED = 8;
/** A node is u, v, its data cost, the cost of no match, and the Jacobian. */
const NODE = 8;
/** A result is u, v, residual, texture, and the structure tensor xx, xy, yy. */
export const RESULT = 7;
const TEMPLATE_BYTES = 4 * 64;

// The level that is being searched.
let source = changetype<Floats>(0);
let features: usize, target: usize;
let nodes = changetype<Floats>(0);
let templates = changetype<Bytes>(0);
let width: i32, height: i32, otherWidth: i32, otherHeight: i32, columns: i32, rows: i32;
let randomState: u32;

/**
 * @param exposure The three offsets and the gain that bring the other image's colours to this one's.
 * @param homography The dominant motion. It is a candidate at every node.
 */
export function findFlow(
  image: Floats,
  imageWidth: i32,
  imageHeight: i32,
  other: Floats,
  toWidth: i32,
  toHeight: i32,
  exposure: Floats,
  seeds: Floats,
  seedCount: i32,
  homography: Floats,
  out: Floats,
): void {
  const offsets = f32x4(exposure[0], exposure[1], exposure[2], exposure[0]);
  for (let at = 0; at < 4 * toWidth * toHeight; at += 4) {
    setVector(
      other,
      at,
      f32x4.add(f32x4.mul(vectorAt(other, at), f32x4.splat(exposure[3])), offsets),
    );
  }
  randomState = 0x9e3779b9;
  // prettier-ignore
  searchLevel(image, imageWidth, imageHeight, other, toWidth, toHeight, seeds, seedCount, homography, 1);
  const luma = paddedPlane(image, width, height, true);
  const otherLuma = changetype<Floats>(paddedPlane(other, toWidth, toHeight, true));
  for (let row = 0; row < rows; row++) refineRow(luma, otherLuma, row, out);
}

/** Searches the coarser levels, and then this one, whose cells are `size` of the finest. */
function searchLevel(
  image: Floats,
  imageWidth: i32,
  imageHeight: i32,
  other: Floats,
  toWidth: i32,
  toHeight: i32,
  seeds: Floats,
  seedCount: i32,
  homography: Floats,
  size: f32,
): void {
  const hasParent = min(min(imageWidth, imageHeight), min(toWidth, toHeight)) >= 2 * MIN_SIDE;
  if (hasParent) {
    const here = halved(image, imageWidth, imageHeight);
    const there = halved(other, toWidth, toHeight);
    // prettier-ignore
    searchLevel(here, imageWidth >> 1, imageHeight >> 1, there, toWidth >> 1, toHeight >> 1, seeds, seedCount, homography, 2 * size);
  }
  const parents = nodes;
  const parentColumns = columns;
  const parentRows = rows;
  width = imageWidth;
  height = imageHeight;
  otherWidth = toWidth;
  otherHeight = toHeight;
  columns = max(1, width / STRIDE);
  rows = max(1, height / STRIDE);
  source = image;
  features = paddedPlane(image, width, height, false);
  target = paddedPlane(other, toWidth, toHeight, false);
  nodes = take<f32>(NODE * columns * rows);
  templates = take<u8>(TEMPLATE_BYTES * columns * rows);

  const nearest = nearestSeeds(seeds, seedCount, size);
  for (let row = 0; row < rows; row++) {
    sampleRow(row, seeds, nearest, homography, size);
    for (let column = 0; hasParent && column < columns; column++) {
      inherit(column, row, parents, parentColumns, parentRows);
    }
  }
  const sweeps = size === 1 ? FINEST_SWEEPS : SWEEPS;
  for (let sweep = 0; sweep < sweeps; sweep++) {
    const reach = size === 1 ? FINEST_REACH : REACH / size;
    for (let i = 0; i < rows; i++)
      searchRow(sweep & 1 ? rows - 1 - i : i, sweep & 1 ? -1 : 1, reach);
  }
}

/** Grey levels. A gradient saturates past this knee, so that one strong edge cannot decide a patch. */
const GRADIENT_KNEE: f32 = 8;
const GRADIENT_GAIN: f32 = 48;
const LUMA_SHARE: f32 = 0.2;
const CHROMA_SHARE: f32 = 0.5;

/** Packs a cell into four bytes: the gradient of luma, and two mixtures of luma and chroma. */
// @inline
function storeFeatures(address: usize, cell: v128, across: v128, down: v128): void {
  const gradient = f32x4.mul(v128.shuffle<f32>(across, down, 3, 7, 3, 7), f32x4.splat(0.5));
  const divisor = f32x4.add(f32x4.abs(gradient), f32x4.splat(GRADIENT_KNEE));
  const saturated = f32x4.div(f32x4.mul(gradient, f32x4.splat(GRADIENT_GAIN)), divisor);
  const luma = f32x4.mul(v128.shuffle<f32>(cell, cell, 3, 3, 3, 3), f32x4.splat(LUMA_SHARE));
  const colour = f32x4.add(luma, f32x4.mul(cell, f32x4.splat(CHROMA_SHARE)));
  const shift = f32x4.splat(12582912);
  const features = f32x4.add(
    v128.shuffle<f32>(saturated, colour, 0, 1, 5, 6),
    f32x4(128, 128, 100, 100),
  );
  const integers = i32x4.sub(f32x4.add(features, shift), shift);
  const shorts = i16x8.narrow_i32x4_s(integers, integers);
  v128.store32_lane(address, i8x16.narrow_i16x8_u(shorts, shorts), 0);
}

/** The features of a row of cells. */
export function featureRow(image: Floats, wide: i32, high: i32, y: i32, out: usize): void {
  const up = y > 0 ? 4 * wide : 0;
  const down = y < high - 1 ? 4 * wide : 0;
  for (let x = 0, at = 4 * y * wide; x < wide; x++, at += 4, out += 4) {
    const across = f32x4.sub(
      vectorAt(image, x < wide - 1 ? at + 4 : at),
      vectorAt(image, x > 0 ? at - 4 : at),
    );
    storeFeatures(
      out,
      vectorAt(image, at),
      across,
      f32x4.sub(vectorAt(image, at + down), vectorAt(image, at - up)),
    );
  }
}

/** Four bytes for each cell, with the border repeated `PAD` times: its features, or its luma as a float. */
function paddedPlane(image: Floats, wide: i32, high: i32, isLuma: bool): usize {
  const stride = 4 * (wide + 2 * PAD);
  const plane = changetype<usize>(take<u8>(stride * (high + 2 * PAD)));
  const first = plane + PAD * stride;
  for (let y = 0, row = first + 4 * PAD; y < high; y++, row += stride) {
    if (!isLuma) featureRow(image, wide, high, y, row);
    else for (let x = 0; x < wide; x++) store<f32>(row + 4 * x, image[4 * (y * wide + x) + 3]);
    for (let x = 1; x <= PAD; x++) {
      store<i32>(row - 4 * x, load<i32>(row));
      store<i32>(row + 4 * (wide - 1 + x), load<i32>(row + 4 * (wide - 1)));
    }
  }
  for (let y = 0; y < PAD; y++) {
    memory.copy(plane + y * stride, first, stride);
    memory.copy(first + (high + y) * stride, first + (high - 1) * stride, stride);
  }
  return plane;
}

/** The address of a node's first cell in a padded plane of this image. */
function cornerIn(plane: usize, column: i32, row: i32): usize {
  return plane + 4 * ((STRIDE * row - 2 + PAD) * (width + 2 * PAD) + STRIDE * column - 2 + PAD);
}

export function centreOf(index: i32): f32 {
  return ((STRIDE * index) as f32) + 1.5;
}

/** A coordinate of the finest level at the level whose cells have this size. */
function atLevel(value: f32, size: f32): f32 {
  return (value + 0.5) / size - 0.5;
}

/** For each node, the index of about the nearest seed, by two passes of propagation. */
function nearestSeeds(seeds: Floats, seedCount: i32, size: f32): Integers {
  const count = columns * rows;
  const nearest = take<i32>(count);
  for (let node = 0; node < count; node++) nearest[node] = 0;
  for (let seed = 0; seed < seedCount; seed++) {
    const column = min(max((seeds[SEED * seed] / size) as i32, 0) / STRIDE, columns - 1);
    const row = min(max((seeds[SEED * seed + 1] / size) as i32, 0) / STRIDE, rows - 1);
    offerSeed(nearest, row * columns + column, seeds, seed, size);
  }
  for (let step = 1; step >= -1; step -= 2) {
    for (let i = 0; i < count; i++) {
      const node = step > 0 ? i : count - 1 - i;
      if (i > 0) offerSeed(nearest, node, seeds, nearest[node - step], size);
      if (i >= columns) offerSeed(nearest, node, seeds, nearest[node - step * columns], size);
    }
  }
  return nearest;
}

function offerSeed(nearest: Integers, node: i32, seeds: Floats, seed: i32, size: f32): void {
  const at = f32x4(size * centreOf(node % columns), size * centreOf(node / columns), 0, 0);
  const held = f32x4.sub(
    v128.load64_zero(changetype<usize>(from(seeds, SEED * nearest[node]))),
    at,
  );
  const offered = f32x4.sub(v128.load64_zero(changetype<usize>(from(seeds, SEED * seed))), at);
  if (sumOf(f32x4.mul(offered, offered)) < sumOf(f32x4.mul(held, held))) nearest[node] = seed;
}

/** A Jacobian this near the identity moves no cell of a patch by half a cell. */
const NEARLY_IDENTITY: f32 = 0.07;

function isPlainShift(node: Floats): bool {
  const offset = f32x4.abs(f32x4.sub(vectorAt(node, 4), f32x4(1, 0, 0, 1)));
  return i32x4.all_true(f32x4.lt(offset, f32x4.splat(NEARLY_IDENTITY)));
}

/** A patch with a rim of one cell, 10 × 10, as the other image would show it. */
const patch = changetype<Floats>(memory.data(100 * 16, 16));

function resamplePatch(node: Floats, x: f32, y: f32): void {
  const determinant = node[4] * node[7] - node[5] * node[6];
  const xu = node[7] / determinant,
    xv = -node[5] / determinant;
  const yu = -node[6] / determinant,
    yv = node[4] / determinant;
  for (let v = -HALF - 1, to = 0; v <= HALF + 1; v++) {
    for (let u = -HALF - 1; u <= HALF + 1; u++, to += 4) {
      setVector(patch, to, sample(source, width, height, x + xu * u + xv * v, y + yu * u + yv * v));
    }
  }
}

/** Makes the templates of a row of nodes, and starts each at its seed's prediction or the homography's. */
export function sampleRow(row: i32, seeds: Floats, nearest: Integers, h: Floats, size: f32): void {
  for (let column = 0; column < columns; column++) {
    const index = row * columns + column;
    const node = from(nodes, NODE * index);
    const seed = from(seeds, SEED * nearest[index]);
    setVector(node, 4, vectorAt(seed, 4));
    node[3] = storeTemplate(column, row);

    const x = (centreOf(column) + 0.5) * size - 0.5;
    const y = (centreOf(row) + 0.5) * size - 0.5;
    const w = h[6] * x + h[7] * y + h[8];
    node[0] = atLevel((h[0] * x + h[1] * y + h[2]) / w, size);
    node[1] = atLevel((h[3] * x + h[4] * y + h[5]) / w, size);
    node[2] = isInView(node[0], node[1]) ? dataCost(index, node[0], node[1]) : node[3];
    const u = seed[2] + seed[4] * (x - seed[0]) + seed[5] * (y - seed[1]);
    const v = seed[3] + seed[6] * (x - seed[0]) + seed[7] * (y - seed[1]);
    takeIfBetter(index, atLevel(u, size), atLevel(v, size));
  }
}

/** The cost of no match is this floor, plus a share of the template's own contrast. */
const NO_MATCH_FLOOR: f32 = 4;
const NO_MATCH_SHARE: f32 = 0.7;

/** Returns the cost that stands for no match. */
function storeTemplate(column: i32, row: i32): f32 {
  const node = from(nodes, NODE * (row * columns + column));
  const template = changetype<usize>(templates) + TEMPLATE_BYTES * (row * columns + column);
  if (isPlainShift(node)) {
    let at = cornerIn(features, column, row);
    for (let to = template; to < template + TEMPLATE_BYTES; to += 32, at += 4 * (width + 2 * PAD)) {
      v128.store(to, v128.load(at));
      v128.store(to, v128.load(at, 16), 16);
    }
  } else {
    resamplePatch(node, centreOf(column), centreOf(row));
    for (let cell = 0; cell < 64; cell++) {
      const at = 4 * (10 * (cell >> 3) + (cell & 7) + 11);
      const across = f32x4.sub(vectorAt(patch, at + 4), vectorAt(patch, at - 4));
      const down = f32x4.sub(vectorAt(patch, at + 40), vectorAt(patch, at - 40));
      storeFeatures(template + 4 * cell, vectorAt(patch, at), across, down);
    }
  }
  // The centre's colour, without a gradient.
  const flat = i32x4.splat((load<i32>(template, 4 * 27) & 0xffff0000) | 0x8080);
  let contrast = i16x8.splat(0);
  for (let at = template; at < template + TEMPLATE_BYTES; at += 16) {
    contrast = i16x8.add(contrast, differences(v128.load(at), flat));
  }
  return NO_MATCH_FLOOR + NO_MATCH_SHARE * meanOverPatch(contrast);
}

// @inline
function differences(a: v128, b: v128): v128 {
  return i16x8.extadd_pairwise_i8x16_u(v128.or(i8x16.sub_sat_u(a, b), i8x16.sub_sat_u(b, a)));
}

// @inline
function meanOverPatch(sums: v128): f32 {
  return sumOf(f32x4.convert_i32x4_s(i32x4.extadd_pairwise_i16x8_s(sums))) / 64;
}

function isInView(u: f32, v: f32): bool {
  return u > -0.5 && v > -0.5 && u < (otherWidth as f32) - 0.5 && v < (otherHeight as f32) - 0.5;
}

/** The mean absolute difference at the nearest whole position. */
function dataCost(index: i32, u: f32, v: f32): f32 {
  if (!isInView(u, v)) return Infinity;
  const stride = 4 * (otherWidth + 2 * PAD);
  const corner: f32 = (PAD as f32) - HALF + 0.5;
  let at = target + ((v + corner) as i32) * stride + 4 * ((u + corner) as i32);
  let sum = i16x8.splat(0);
  const first = changetype<usize>(templates) + TEMPLATE_BYTES * index;
  for (let template = first; template < first + TEMPLATE_BYTES; template += 32, at += stride) {
    sum = i16x8.add(sum, differences(v128.load(template), v128.load(at)));
    sum = i16x8.add(sum, differences(v128.load(template, 16), v128.load(at, 16)));
  }
  return meanOverPatch(sum);
}

function takeIfBetter(index: i32, u: f32, v: f32): void {
  const node = from(nodes, NODE * index);
  const cost = dataCost(index, u, v);
  if (cost >= node[2]) return;
  node[0] = u;
  node[1] = v;
  node[2] = cost;
}

/** Offers a node the flow of the four nearest nodes of the coarser level. */
function inherit(
  column: i32,
  row: i32,
  parents: Floats,
  parentColumns: i32,
  parentRows: i32,
): void {
  for (let corner = 0; corner < 4; corner++) {
    const i = min(max(((column - 1) >> 1) + (corner & 1), 0), parentColumns - 1);
    const j = min(max(((row - 1) >> 1) + (corner >> 1), 0), parentRows - 1);
    const parent = from(parents, NODE * (j * parentColumns + i));
    const dx = centreOf(column) - (centreOf(i) * 2 + 0.5);
    const dy = centreOf(row) - (centreOf(j) * 2 + 0.5);
    const u = parent[0] * 2 + 0.5 + parent[4] * dx + parent[5] * dy;
    takeIfBetter(row * columns + column, u, parent[1] * 2 + 0.5 + parent[6] * dx + parent[7] * dy);
  }
}

// The node that is being searched: where its four neighbours would put it, and its best energy.
const predicted = changetype<Floats>(memory.data(32, 16));
let energy: f32;

/** The cost of each cell of difference from a neighbour's flow, up to `MAX_STEP` cells. */
const SMOOTHNESS: f32 = 0.8;
const MAX_STEP: f32 = 4;

function smoothness(u: f32, v: f32): f32 {
  const across = f32x4.abs(f32x4.sub(vectorAt(predicted, 0), f32x4.splat(u)));
  const down = f32x4.abs(f32x4.sub(vectorAt(predicted, 4), f32x4.splat(v)));
  return SMOOTHNESS * sumOf(f32x4.pmin(f32x4.add(across, down), f32x4.splat(MAX_STEP)));
}

function tryPosition(index: i32, u: f32, v: f32): bool {
  const node = from(nodes, NODE * index);
  if (abs(u - node[0]) < 0.25 && abs(v - node[1]) < 0.25) return false;
  const cost = dataCost(index, u, v);
  if (cost >= energy) return false;
  const total = cost + smoothness(u, v);
  if (total >= energy) return false;
  energy = total;
  node[0] = u;
  node[1] = v;
  node[2] = cost;
  return true;
}

/** Uniform in [−1, 1), by xorshift. */
function random(): f32 {
  randomState ^= randomState << 13;
  randomState ^= randomState >> 17;
  randomState ^= randomState << 5;
  return (randomState as i32 as f32) / 2147483648;
}

/** Each node tries its neighbours' flow, random positions within `reach` if it matches badly, and a step each way. */
export function searchRow(row: i32, direction: i32, reach: f32): void {
  for (let i = 0; i < columns; i++) {
    const column = direction > 0 ? i : columns - 1 - i;
    const index = row * columns + column;
    const node = from(nodes, NODE * index);
    for (let side = 0; side < 4; side++) {
      let across = side < 2 ? 2 * side - 1 : 0;
      let down = side < 2 ? 0 : 2 * side - 5;
      if (((column + across) as u32) >= (columns as u32)) across = columns > 1 ? -across : 0;
      if (((row + down) as u32) >= (rows as u32)) down = rows > 1 ? -down : 0;
      const neighbour = from(node, NODE * (down * columns + across));
      const dx = (-STRIDE * across) as f32,
        dy = (-STRIDE * down) as f32;
      predicted[side] = neighbour[0] + node[4] * dx + node[5] * dy;
      predicted[4 + side] = neighbour[1] + node[6] * dx + node[7] * dy;
    }
    energy = node[2] + smoothness(node[0], node[1]);
    for (let side = 0; side < 4; side++) tryPosition(index, predicted[side], predicted[4 + side]);
    if (node[2] > BAD_MATCH * node[3]) {
      for (let radius = reach; radius >= 2; radius *= REACH_DECAY) {
        tryPosition(
          index,
          nearest(node[0] + radius * random() - 0.5) + 0.5,
          nearest(node[1] + radius * random() - 0.5) + 0.5,
        );
      }
    }
    const u = floor(node[0]) + 0.5,
      v = floor(node[1]) + 0.5;
    if (!tryPosition(index, u - 1, v)) tryPosition(index, u + 1, v);
    if (!tryPosition(index, floor(node[0]) + 0.5, v - 1))
      tryPosition(index, floor(node[0]) + 0.5, v + 1);
  }
}

// A patch's luma and its gradient, each less its mean.
const greys = changetype<Floats>(memory.data(3 * 64 * 4, 16));

const rimmed = changetype<Floats>(memory.data(100 * 4, 16));
const shifted = changetype<Floats>(memory.data(64 * 4, 16));

/** Takes each node of a row to sub-pixel accuracy, and writes its result. */
export function refineRow(luma: usize, otherLuma: Floats, row: i32, out: Floats): void {
  for (let column = 0; column < columns; column++) {
    const index = row * columns + column;
    const node = from(nodes, NODE * index);
    let cells = changetype<Floats>(cornerIn(luma, column, row));
    let stride = width + 2 * PAD;
    if (!isPlainShift(node)) {
      resamplePatch(node, centreOf(column), centreOf(row));
      for (let cell = 0; cell < 100; cell++) rimmed[cell] = patch[4 * cell + 3];
      cells = from(rimmed, 11);
      stride = 10;
    }
    const half = f32x4.splat(0.5);
    for (let cell = 0; cell < 64; cell += 4) {
      const at = (cell >> 3) * stride + (cell & 4);
      setVector(greys, cell, vectorAt(cells, at));
      setVector(
        greys,
        64 + cell,
        f32x4.mul(half, f32x4.sub(vectorAt(cells, at + 1), vectorAt(cells, at - 1))),
      );
      setVector(
        greys,
        128 + cell,
        f32x4.mul(half, f32x4.sub(vectorAt(cells, at + stride), vectorAt(cells, at - stride))),
      );
    }
    for (let field = 0; field < 192; field += 64) centre(from(greys, field));
    align(otherLuma, node[0], node[1], from(out, RESULT * index));
  }
}

function meanProduct(a: Floats, b: Floats): f32 {
  let sum = f32x4.splat(0);
  for (let at = 0; at < 64; at += 4)
    sum = f32x4.add(sum, f32x4.mul(vectorAt(a, at), vectorAt(b, at)));
  return sumOf(sum) / 64;
}

function centre(values: Floats): void {
  let sum = f32x4.splat(0);
  for (let at = 0; at < 64; at += 4) sum = f32x4.add(sum, vectorAt(values, at));
  const mean = f32x4.splat(sumOf(sum) / 64);
  for (let at = 0; at < 64; at += 4) setVector(values, at, f32x4.sub(vectorAt(values, at), mean));
}

function align(luma: Floats, u: f32, v: f32, result: Floats): void {
  const gx = from(greys, 64),
    gy = from(greys, 128);
  const xx = meanProduct(gx, gx),
    xy = meanProduct(gx, gy),
    yy = meanProduct(gy, gy);
  const own = meanProduct(greys, greys);
  const damping: f32 = 0.02 * (xx + yy) + 0.05;
  const determinant = (xx + damping) * (yy + damping) - xy * xy;
  const stride = otherWidth + 2 * PAD;
  result[0] = u;
  result[1] = v;
  result[2] = Infinity;
  result[3] = 2 * own;
  result[4] = xx;
  result[5] = xy;
  result[6] = yy;
  for (let step = 0; step < 4 && isInView(u, v); step++) {
    const left = u - HALF + (PAD as f32),
      top = v - HALF + (PAD as f32);
    const across = f32x4.splat(left - floor(left)),
      down = f32x4.splat(top - floor(top));
    for (let cell = 0; cell < 64; cell += 4) {
      const at = ((top as i32) + (cell >> 3)) * stride + (left as i32) + (cell & 4);
      const above = mix(vectorAt(luma, at), vectorAt(luma, at + 1), across);
      const below = mix(vectorAt(luma, at + stride), vectorAt(luma, at + stride + 1), across);
      setVector(shifted, cell, mix(above, below, down));
    }
    centre(shifted);
    const texture = own + meanProduct(shifted, shifted);
    for (let at = 0; at < 64; at += 4)
      setVector(shifted, at, f32x4.sub(vectorAt(greys, at), vectorAt(shifted, at)));
    const residual = meanProduct(shifted, shifted);
    if (residual >= result[2]) break;
    result[0] = u;
    result[1] = v;
    result[2] = residual;
    result[3] = texture;
    const ex = meanProduct(shifted, gx),
      ey = meanProduct(shifted, gy);
    const dx = ((yy + damping) * ex - xy * ey) / determinant;
    const dy = ((xx + damping) * ey - xy * ex) / determinant;
    const length = sqrt(dx * dx + dy * dy);
    if (length < 0.03) break;
    u += dx / max<f32>(1, length);
    v += dy / max<f32>(1, length);
  }
}
