import type { PointSet } from "../points.ts";
import { graphSpace } from "./graph-space.ts";

/** For each row in turn, its `size` nearest other rows, the nearest first. */
export interface NearestNeighbours {
  readonly count: number;
  readonly size: number;
  readonly rows: Int32Array;
  readonly squaredDistances: Float64Array;
}

/** An undirected graph: row i's edges are entries `starts[i]` up to `starts[i + 1]`. */
export interface NeighbourGraph {
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  readonly weights: Float32Array;
}

/** Exact neighbours in any dimension. */
export function nearestNeighbours(
  { count, dimension, coordinates }: PointSet,
  wanted: number,
): NearestNeighbours {
  const size = Math.min(wanted, count - 1);
  if (size <= 0)
    return { count, size, rows: new Int32Array(), squaredDistances: new Float64Array() };
  const space = graphSpace();
  space.clear();
  const points = space.store(coordinates);
  const [columns, order, axes, cuts, gaps, rows, distances] = [
    coordinates.byteLength,
    4 * count,
    4 * count,
    8 * count,
    8 * dimension,
    4 * count * size,
    8 * count * size,
  ].map((bytes) => space.allocate(bytes));
  const tree = space.store(
    Int32Array.of(count, dimension, columns, order, axes, cuts, gaps, size, rows, distances),
  );
  space.exports.buildTree(tree, points);
  space.exports.searchTree(tree);
  return {
    count,
    size,
    rows: space.integers.slice(rows / 4, rows / 4 + count * size),
    squaredDistances: space.doubles.slice(distances / 8, distances / 8 + count * size),
  };
}

/**
 * Joins each point to its `wanted` nearest. An edge weighs 1 if its ends are mutual neighbours, and
 * falls off with distance if not: a mismatch beside an object has the object's matches as
 * neighbours, but is not theirs. It weighs less if both ends are isolated.
 */
export function neighbourGraph(
  { count, size, rows, squaredDistances }: NearestNeighbours,
  wanted: number,
  coherence: Float32Array = new Float32Array(count).fill(1),
): NeighbourGraph {
  const degree = Math.min(wanted, size);
  const space = graphSpace();
  space.clear();
  const inputs = [rows, squaredDistances, coherence].map((values) => space.store(values));
  const [scratch, starts, ends, weights] = [
    count * degree,
    count + 1,
    2 * count * degree,
    2 * count * degree,
  ].map((length) => space.allocate(4 * length));
  space.exports.joinNeighbours(count, size, degree, ...inputs, scratch, starts, ends, weights);
  const edgeCount = space.integers[starts / 4 + count];
  return {
    starts: space.integers.slice(starts / 4, starts / 4 + count + 1),
    ends: space.integers.slice(ends / 4, ends / 4 + edgeCount),
    weights: space.floats.slice(weights / 4, weights / 4 + edgeCount),
  };
}
