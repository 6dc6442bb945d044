// SNIC superpixels (Achanta and Süsstrunk, CVPR 2017), and the graph of those that touch.
import { fill, Floats, Integers, setVector, vectorAt } from "../shared/arrays";
import { sumOf } from "./image";
import { take } from "./scratch";

/** The priority queue is a bucket queue, with two buckets to a grey level. */
const BUCKETS = 512;

// The growth so far. An entry of a bucket's linked list is a cell and the index of the next entry.
let heads = changetype<Integers>(0);
let entries = changetype<Integers>(0);
let candidates = changetype<Integers>(0);
let bestBuckets = changetype<Integers>(0);
let used: i32, bucket: i32;

/**
 * Grows a superpixel from each node of a `columns` × `rows` grid, nearest cell first.
 *
 * @param spatialWeight w in distance² = ‖Δcolour‖² + w ‖Δposition‖².
 * @param means For each superpixel its three colours, 0, its x and y, its size, and 0.
 */
export function findSuperpixels(
  image: Floats,
  width: i32,
  height: i32,
  columns: i32,
  rows: i32,
  spatialWeight: f32,
  owners: Integers,
  means: Floats,
): void {
  const size = width * height;
  heads = take<i32>(BUCKETS);
  entries = take<i32>(2 * (4 * size + columns * rows));
  candidates = take<i32>(size);
  bestBuckets = take<i32>(size);
  fill(heads, BUCKETS, -1);
  fill(bestBuckets, size, BUCKETS);
  used = bucket = 0;
  for (let seed = 0; seed < columns * rows; seed++) {
    const x = ((2 * (seed % columns) + 1) * width) / (2 * columns);
    push((((2 * (seed / columns) + 1) * height) / (2 * rows)) * width + x, seed, 0);
  }
  while (bucket < BUCKETS) growSome(image, width, height, spatialWeight, owners, means);
  for (let at = 0; at < 8 * columns * rows; at += 8) {
    const cells = means[at + 6];
    setVector(means, at, f32x4.div(vectorAt(means, at), f32x4.splat(cells)));
    setVector(means, at + 4, f32x4.div(vectorAt(means, at + 4), f32x4(cells, cells, 1, 1)));
  }
}

// @inline
function push(cell: i32, owner: i32, priority: i32): void {
  bestBuckets[cell] = priority;
  candidates[cell] = owner;
  entries[used] = cell;
  entries[used + 1] = heads[priority];
  heads[priority] = used;
  used += 2;
  if (priority < bucket) bucket = priority;
}

/** A cell that has its superpixel has the best bucket −1. */
export function growSome(
  image: Floats,
  width: i32,
  height: i32,
  spatialWeight: f32,
  owners: Integers,
  sums: Floats,
): void {
  const colourOnly = f32x4(1, 1, 1, 0);
  for (let step = 0; step < 1024 && bucket < BUCKETS; step++) {
    const entry = heads[bucket];
    if (entry < 0) {
      bucket++;
      continue;
    }
    heads[bucket] = entries[entry + 1];
    const cell = entries[entry];
    if (bestBuckets[cell] < 0) continue;
    bestBuckets[cell] = -1;
    const owner = (owners[cell] = candidates[cell]);
    const y = cell / width;
    const x = cell - y * width;
    const colours = f32x4.add(
      vectorAt(sums, 8 * owner),
      f32x4.mul(vectorAt(image, 4 * cell), colourOnly),
    );
    setVector(sums, 8 * owner, colours);
    const inverseSize: f32 = 1 / (sums[8 * owner + 6] += 1);
    const dx = (x as f32) - (sums[8 * owner + 4] += x as f32) * inverseSize;
    const dy = (y as f32) - (sums[8 * owner + 5] += y as f32) * inverseSize;
    const mean = f32x4.mul(colours, f32x4.splat(inverseSize));
    if (x > 0) offer(image, cell - 1, owner, mean, spatialWeight * ((dx - 1) * (dx - 1) + dy * dy));
    if (x < width - 1)
      offer(image, cell + 1, owner, mean, spatialWeight * ((dx + 1) * (dx + 1) + dy * dy));
    if (y > 0)
      offer(image, cell - width, owner, mean, spatialWeight * (dx * dx + (dy - 1) * (dy - 1)));
    if (y < height - 1)
      offer(image, cell + width, owner, mean, spatialWeight * (dx * dx + (dy + 1) * (dy + 1)));
  }
}

// @inline
function offer(image: Floats, cell: i32, owner: i32, mean: v128, spatial: f32): void {
  if (bestBuckets[cell] < 0) return;
  const offset = f32x4.sub(f32x4.mul(vectorAt(image, 4 * cell), f32x4(1, 1, 1, 0)), mean);
  const priority = min(
    1 + ((sqrt(sumOf(f32x4.mul(offset, offset)) + spatial) * 2) as i32),
    BUCKETS - 1,
  );
  if (priority < bestBuckets[cell]) push(cell, owner, priority);
}

/**
 * Sorts the cells by superpixel, and lists each one's neighbours as compressed sparse rows, with the
 * length of their common boundary and the index of the opposite edge. Returns the number of edges.
 */
export function linkSuperpixels(
  owners: Integers,
  width: i32,
  height: i32,
  count: i32,
  cellStarts: Integers,
  cells: Integers,
  starts: Integers,
  neighbours: Integers,
  reverseEdges: Integers,
  boundaries: Floats,
): i32 {
  const size = width * height;
  for (let cell = 0; cell < size; cell++) cellStarts[owners[cell] + 1]++;
  const next = take<i32>(count);
  for (let s = 0; s < count; s++) cellStarts[s + 1] += next[s] = cellStarts[s];
  for (let cell = 0; cell < size; cell++) cells[next[owners[cell]]++] = cell;

  const latest = next;
  fill(latest, count, -1);
  let edges = 0;
  for (let s = 0; s < count; s++) {
    for (let at = cellStarts[s]; at < cellStarts[s + 1]; at++) {
      const cell = cells[at];
      const x = cell % width;
      for (let side = 0; side < 4; side++) {
        const beside = cell + (side < 2 ? 2 * side - 1 : (2 * side - 5) * width);
        const isInside =
          side < 2 ? ((x + 2 * side - 1) as u32) < (width as u32) : (beside as u32) < (size as u32);
        if (!isInside || owners[beside] === s) continue;
        const other = owners[beside];
        if (latest[other] < starts[s]) neighbours[(latest[other] = edges++)] = other;
        boundaries[latest[other]] += 1;
      }
    }
    starts[s + 1] = edges;
  }
  for (let s = 0; s < count; s++) {
    for (let edge = starts[s]; edge < starts[s + 1]; edge++) {
      let back = starts[neighbours[edge]];
      while (neighbours[back] !== s) back++;
      reverseEdges[edge] = back;
    }
  }
  return edges;
}

/** Gives each cell its superpixel's value. */
export function spreadOverCells(
  owners: Integers,
  size: i32,
  values: Integers,
  out: Integers,
): void {
  for (let cell = 0; cell < size; cell++) out[cell] = values[owners[cell]];
}
