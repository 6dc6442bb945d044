import type { NearestNeighbours } from "./nearest-neighbours.ts";

/** An undirected graph: row i's edges are entries `starts[i]` up to `starts[i + 1]`. */
export interface NeighbourGraph {
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  readonly weights: Float32Array;
}

/**
 * Joins each point to its `degree` nearest. An edge weighs 1 if each end is among the other's
 * nearest, and falls off with distance if not: a wrong match beside an object counts the object's
 * matches as its neighbours, but they do not count it.
 */
export function neighbourGraph(
  nearest: NearestNeighbours,
  count: number,
  wanted: number,
  fall: number,
): NeighbourGraph {
  const { size, rows, squaredDistances } = nearest;
  const degree = Math.min(wanted, size);
  const starts = new Int32Array(count + 1);
  const edgeWeights = new Float32Array(count * degree);
  for (let row = 0; row < count; row++) {
    for (let k = 0; k < degree; k++) {
      const other = rows[row * size + k];
      const closeness =
        squaredDistances[other * size + degree - 1] / squaredDistances[row * size + k];
      const mutual = !(closeness < 1);
      if (mutual && other < row) continue;
      edgeWeights[row * degree + k] = mutual ? 1 : Math.max(1e-6, closeness ** fall);
      starts[row]++;
      starts[other]++;
    }
  }
  for (let row = 0; row < count; row++) starts[row + 1] += starts[row];

  const ends = new Int32Array(starts[count]);
  const weights = new Float32Array(starts[count]);
  for (let row = 0; row < count; row++) {
    for (let k = 0; k < degree; k++) {
      const weight = edgeWeights[row * degree + k];
      if (weight === 0) continue;
      const other = rows[row * size + k];
      ends[--starts[row]] = other;
      weights[starts[row]] = weight;
      ends[--starts[other]] = row;
      weights[starts[other]] = weight;
    }
  }
  return { starts, ends, weights };
}

/**
 * The islands that `rows` form when only they and edges of at least this weight are left, the
 * largest first.
 */
export function islands(graph: NeighbourGraph, rows: ArrayLike<number>, least: number): number[][] {
  const { starts, ends, weights } = graph;
  const waiting = new Uint8Array(starts.length - 1);
  for (let i = 0; i < rows.length; i++) waiting[rows[i]] = 1;
  const found: number[][] = [];
  for (let i = 0; i < rows.length; i++) {
    if (!waiting[rows[i]]) continue;
    const island = [rows[i]];
    waiting[rows[i]] = 0;
    for (let next = 0; next < island.length; next++) {
      for (let edge = starts[island[next]]; edge < starts[island[next] + 1]; edge++) {
        if (!waiting[ends[edge]] || weights[edge] < least) continue;
        waiting[ends[edge]] = 0;
        island.push(ends[edge]);
      }
    }
    found.push(island);
  }
  return found.sort((a, b) => b.length - a.length);
}
