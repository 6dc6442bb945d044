/** Small patches of one colour, grown from a grid by SNIC (Achanta and Süsstrunk, CVPR 2017). */
import type { Picture } from "./picture.ts";

export interface Superpixels {
  readonly count: number;
  /** For each cell, its superpixel. */
  readonly owners: Int32Array;
  /** The cells of superpixel s are `cells[starts[s]]` up to before `cells[starts[s + 1]]`. */
  readonly starts: Int32Array;
  readonly cells: Int32Array;
  /** For each, its mean x and y. */
  readonly centres: Float32Array;
  /** For each, its mean colour. */
  readonly colours: Float32Array;
}

/** Cells. A superpixel of this side holds enough texture to compare, and little of a curved surface. */
export const SIDE = 7;

/** Grey levels. A cell one side away is as far from a superpixel as one that differs this much. */
const COMPACTNESS = 12;

/** The queue sorts by halves of a grey level, up to this many. */
const BUCKETS = 512;

/** A superpixel's size, and its sums of x, y and the three colours. */
const SUMS = 6;

export function superpixelsOf(picture: Picture): Superpixels {
  const { width, height } = picture;
  const [columns, rows] = [width, height].map((side) => Math.ceil(side / SIDE));
  const count = columns * rows;
  const seeds = Int32Array.from({ length: count }, (_, seed) => {
    const x = Math.floor((((seed % columns) + 0.5) * width) / columns);
    return Math.floor(((Math.floor(seed / columns) + 0.5) * height) / rows) * width + x;
  });
  const sums = new Float64Array(SUMS * count);
  const owners = grow(picture, seeds, sums);
  const starts = new Int32Array(count + 1);
  const [centres, colours] = [new Float32Array(2 * count), new Float32Array(3 * count)];
  for (let s = 0; s < count; s++) {
    const size = sums[SUMS * s];
    starts[s + 1] = starts[s] + size;
    for (let i = 0; i < 2; i++) centres[2 * s + i] = sums[SUMS * s + 1 + i] / size;
    for (let i = 0; i < 3; i++) colours[3 * s + i] = sums[SUMS * s + 3 + i] / size;
  }
  const cells = new Int32Array(owners.length);
  const next = starts.slice();
  for (let cell = 0; cell < owners.length; cell++) cells[next[owners[cell]]++] = cell;
  return { count, owners, starts, cells, centres, colours };
}

/** Gives each cell to the superpixel that reaches it first. The queue is a list for each distance. */
function grow(
  { width, height, colours }: Picture,
  seeds: Int32Array,
  sums: Float64Array,
): Int32Array {
  const size = width * height;
  const owners = new Int32Array(size).fill(-1);
  const claimants = new Int32Array(size);
  const claims = new Int16Array(size).fill(BUCKETS);
  const heads = new Int32Array(BUCKETS).fill(-1);
  // Each is a cell and the next entry of its list.
  const entries = new Int32Array(2 * (4 * size + seeds.length));
  const stretch = (COMPACTNESS / SIDE) ** 2;
  let used = 0;
  seeds.forEach((cell, seed) => {
    [claimants[cell], claims[cell], entries[used], entries[used + 1]] = [seed, 0, cell, heads[0]];
    heads[0] = used;
    used += 2;
  });
  for (let bucket = 0; bucket < BUCKETS;) {
    const entry = heads[bucket];
    if (entry < 0) {
      bucket++;
      continue;
    }
    heads[bucket] = entries[entry + 1];
    const cell = entries[entry];
    if (owners[cell] >= 0) continue;
    const owner = (owners[cell] = claimants[cell]);
    const y = (cell / width) | 0;
    const x = cell - y * width;
    const at = SUMS * owner;
    const share = 1 / ++sums[at];
    const meanX = (sums[at + 1] += x) * share;
    const meanY = (sums[at + 2] += y) * share;
    const light = (sums[at + 3] += colours[3 * cell]) * share;
    const red = (sums[at + 4] += colours[3 * cell + 1]) * share;
    const blue = (sums[at + 5] += colours[3 * cell + 2]) * share;
    for (let side = 0; side < 4; side++) {
      const u = side < 2 ? x + 2 * side - 1 : x;
      const v = side < 2 ? y : y + 2 * side - 5;
      const next = v * width + u;
      if (u < 0 || v < 0 || u >= width || v >= height || owners[next] >= 0) continue;
      const a = colours[3 * next] - light;
      const b = colours[3 * next + 1] - red;
      const c = colours[3 * next + 2] - blue;
      const apart = (u - meanX) * (u - meanX) + (v - meanY) * (v - meanY);
      const claim = Math.min(
        1 + ((2 * Math.sqrt(a * a + b * b + c * c + stretch * apart)) | 0),
        BUCKETS - 1,
      );
      if (claim >= claims[next]) continue;
      claims[next] = claim;
      claimants[next] = owner;
      entries[used] = next;
      entries[used + 1] = heads[claim];
      heads[claim] = used;
      used += 2;
      if (claim < bucket) bucket = claim;
    }
  }
  return owners;
}
