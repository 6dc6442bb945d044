import { membersOf } from "../members.ts";
import type { NearestNeighbours } from "../../geometry/nearest-neighbours.ts";

/** An undirected graph: row i's edges are entries `starts[i]` up to `starts[i + 1]`. */
export interface NeighbourGraph {
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  readonly weights: Float32Array;
}

/** An edge of less weight than this spans a gap. */
export const GAP_WEIGHT = 0.3;
/** What is left of an edge between two lonely rows. Chance made them neighbours, so it says little. */
const LONELY_WEIGHT = 0.35;
/** Even the longest edge exists, so that no row is an island of its own. */
const LEAST_WEIGHT = 1e-6;

/**
 * Joins each point to its `degree` nearest. An edge weighs 1 if each end is among the other's
 * nearest, and falls off with distance if not: a wrong match beside an object counts the object's
 * matches as its neighbours, but they do not count it.
 */
export function neighbourGraph(
  nearest: NearestNeighbours,
  wanted: number,
  crowding?: Float32Array,
): NeighbourGraph {
  const { count, size, rows, squaredDistances } = nearest;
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
      const lonely = crowding ? 1 - Math.max(crowding[row], crowding[other]) : 0;
      const weight = mutual ? 1 : Math.max(LEAST_WEIGHT, closeness * closeness);
      edgeWeights[row * degree + k] = weight * (1 - lonely * (1 - LONELY_WEIGHT));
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
 * The islands that `rows` form when only they and edges of at least this weight are left: the
 * largest first, each in the order of `rows`.
 */
export function islands(graph: NeighbourGraph, rows: Int32Array): Int32Array[] {
  const { islandOf, sizes } = flood(graph, rows, GAP_WEIGHT);
  return membersOf(
    rows.map((row) => islandOf[row]),
    sizes.length - 1,
  )
    .slice(1)
    .map((places) => places.map((place) => rows[place]))
    .sort((a, b) => b.length - a.length);
}

export function largestIsland(graph: NeighbourGraph, rows: Int32Array, least: number): Int32Array {
  const { islandOf, sizes } = flood(graph, rows, least);
  const largest = sizes.reduce((best, size, island) => (size > sizes[best] ? island : best), 0);
  const found = new Int32Array(sizes[largest]);
  for (let i = 0, count = 0; count < found.length; i++) {
    if (islandOf[rows[i]] === largest) found[count++] = rows[i];
  }
  return found;
}

/** Numbers the islands from 1. */
function flood(
  { starts, ends, weights }: NeighbourGraph,
  rows: Int32Array,
  least: number,
): { islandOf: Int32Array; sizes: number[] } {
  const UNREACHED = -1;
  const islandOf = new Int32Array(starts.length - 1);
  for (const row of rows) islandOf[row] = UNREACHED;
  const sizes = [0];
  const stack: number[] = [];
  for (const seed of rows) {
    if (islandOf[seed] !== UNREACHED) continue;
    const island = (islandOf[seed] = sizes.push(0) - 1);
    for (let row: number | undefined = seed; row !== undefined; row = stack.pop()) {
      sizes[island]++;
      for (let edge = starts[row]; edge < starts[row + 1]; edge++) {
        if (islandOf[ends[edge]] !== UNREACHED || weights[edge] < least) continue;
        islandOf[ends[edge]] = island;
        stack.push(ends[edge]);
      }
    }
  }
  return { islandOf, sizes };
}
