/** SNIC superpixels (Achanta and Süsstrunk, CVPR 2017). */
import type { WorkingImage } from "./working-image.ts";

export interface Superpixels {
  readonly count: number;
  readonly superpixelOfCell: Int32Array;
  /** The cells of superpixel s are `cells.subarray(starts[s], starts[s + 1])`. */
  readonly starts: Int32Array;
  readonly cells: Int32Array;
  /** For each, its mean x and y. */
  readonly centres: Float32Array;
  /** For each, its mean colour. */
  readonly colours: Float32Array;
}

/** Cells. The grid step: large enough to hold texture, small enough to be nearly planar. */
export const SIDE = 7;

/** Grey levels. m in distance² = ‖Δcolour‖² + (m / SIDE)² ‖Δposition‖². */
const COMPACTNESS = 12;

/** The priority queue is a bucket queue, with two buckets to a grey level. */
const BUCKETS = 512;

/** A superpixel's size, and its sums of x, y and the three colours. */
const SUMS = 6;

export function superpixelsOf(image: WorkingImage): Superpixels {
  const { width, height } = image;
  const [columns, rows] = [width, height].map((side) => Math.ceil(side / SIDE));
  const count = columns * rows;
  const seeds = Int32Array.from({ length: count }, (_, seed) => {
    const x = Math.floor((((seed % columns) + 0.5) * width) / columns);
    return Math.floor(((Math.floor(seed / columns) + 0.5) * height) / rows) * width + x;
  });
  const sums = new Float64Array(SUMS * count);
  const superpixelOfCell = grow(image, seeds, sums);
  const starts = new Int32Array(count + 1);
  const [centres, colours] = [new Float32Array(2 * count), new Float32Array(3 * count)];
  for (let s = 0; s < count; s++) {
    const size = sums[SUMS * s];
    starts[s + 1] = starts[s] + size;
    for (let i = 0; i < 2; i++) centres[2 * s + i] = sums[SUMS * s + 1 + i] / size;
    for (let i = 0; i < 3; i++) colours[3 * s + i] = sums[SUMS * s + 3 + i] / size;
  }
  const cells = new Int32Array(superpixelOfCell.length);
  const next = starts.slice();
  for (let cell = 0; cell < superpixelOfCell.length; cell++)
    cells[next[superpixelOfCell[cell]]++] = cell;
  return { count, superpixelOfCell, starts, cells, centres, colours };
}

/** Grows all superpixels from their seeds, nearest cell first. Returns each cell's superpixel. */
function grow(
  { width, height, colours }: WorkingImage,
  seeds: Int32Array,
  sums: Float64Array,
): Int32Array {
  const size = width * height;
  const superpixelOfCell = new Int32Array(size).fill(-1);
  const candidateOwners = new Int32Array(size);
  const bestBuckets = new Int16Array(size).fill(BUCKETS);
  const heads = new Int32Array(BUCKETS).fill(-1);
  // The buckets' linked lists. An entry is a cell and the index of the next entry.
  const entries = new Int32Array(2 * (4 * size + seeds.length));
  const spatialWeight = (COMPACTNESS / SIDE) ** 2;
  let used = 0;
  seeds.forEach((cell, seed) => {
    [candidateOwners[cell], bestBuckets[cell], entries[used], entries[used + 1]] = [
      seed,
      0,
      cell,
      heads[0],
    ];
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
    if (superpixelOfCell[cell] >= 0) continue;
    const owner = (superpixelOfCell[cell] = candidateOwners[cell]);
    const y = (cell / width) | 0;
    const x = cell - y * width;
    const at = SUMS * owner;
    const inverseSize = 1 / ++sums[at];
    const meanX = (sums[at + 1] += x) * inverseSize;
    const meanY = (sums[at + 2] += y) * inverseSize;
    const luma = (sums[at + 3] += colours[3 * cell]) * inverseSize;
    const red = (sums[at + 4] += colours[3 * cell + 1]) * inverseSize;
    const blue = (sums[at + 5] += colours[3 * cell + 2]) * inverseSize;
    for (let side = 0; side < 4; side++) {
      const u = side < 2 ? x + 2 * side - 1 : x;
      const v = side < 2 ? y : y + 2 * side - 5;
      const next = v * width + u;
      if (u < 0 || v < 0 || u >= width || v >= height || superpixelOfCell[next] >= 0) continue;
      const a = colours[3 * next] - luma;
      const b = colours[3 * next + 1] - red;
      const c = colours[3 * next + 2] - blue;
      const squaredDistance = (u - meanX) * (u - meanX) + (v - meanY) * (v - meanY);
      const priority = Math.min(
        1 + ((2 * Math.sqrt(a * a + b * b + c * c + spatialWeight * squaredDistance)) | 0),
        BUCKETS - 1,
      );
      if (priority >= bestBuckets[next]) continue;
      bestBuckets[next] = priority;
      candidateOwners[next] = owner;
      entries[used] = next;
      entries[used + 1] = heads[priority];
      heads[priority] = used;
      used += 2;
      if (priority < bucket) bucket = priority;
    }
  }
  return superpixelOfCell;
}
