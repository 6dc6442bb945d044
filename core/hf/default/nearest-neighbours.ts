import type { PointSet } from "../../points.ts";

/** For each row in turn, its `size` nearest other rows, the nearest first. */
export interface NearestNeighbours {
  readonly count: number;
  readonly size: number;
  readonly rows: Int32Array;
  readonly squaredDistances: Float64Array;
}

/** Below this many points a scan beats a further split of the tree. */
const LEAF_SIZE = 24;

/** Exact neighbours in any dimension, from a k-d tree that is split at the medians. */
export function nearestNeighbours(points: PointSet, wanted: number): NearestNeighbours {
  const { count, dimension } = points;
  const size = Math.min(wanted, count - 1);
  const tree = new Tree(points);
  const { coordinates, order, axes, cuts } = tree;
  const rows = new Int32Array(count * size);
  const squaredDistances = new Float64Array(count * size).fill(Infinity);

  function search(query: number, low: number, high: number): void {
    const first = order[query] * size;
    const last = first + size - 1;
    if (high - low > LEAF_SIZE) {
      const middle = (low + high) >> 1;
      const offset = coordinates[query * dimension + axes[middle]] - cuts[middle];
      const below = offset < 0;
      search(query, below ? low : middle, below ? middle : high);
      if (offset * offset < squaredDistances[last]) {
        search(query, below ? middle : low, below ? high : middle);
      }
      return;
    }
    for (let other = low; other < high; other++) {
      let squared = 0;
      for (let axis = 0; axis < dimension; axis++) {
        const step = coordinates[query * dimension + axis] - coordinates[other * dimension + axis];
        squared += step * step;
      }
      if (squared >= squaredDistances[last] || other === query) continue;
      let at = last;
      for (; at > first && squaredDistances[at - 1] > squared; at--) {
        squaredDistances[at] = squaredDistances[at - 1];
        rows[at] = rows[at - 1];
      }
      squaredDistances[at] = squared;
      rows[at] = order[other];
    }
  }

  for (let query = 0; query < count && size > 0; query++) search(query, 0, count);
  return { count, size, rows, squaredDistances };
}

/** The points sorted into tree order. A node is a range, known by the index of its middle. */
class Tree {
  readonly coordinates: Float64Array;
  readonly order: Int32Array;
  readonly axes: Int32Array;
  readonly cuts: Float64Array;
  private readonly dimension: number;

  constructor({ count, dimension, coordinates }: PointSet) {
    this.dimension = dimension;
    this.coordinates = coordinates.slice();
    this.order = new Int32Array(count).map((_, row) => row);
    this.axes = new Int32Array(count);
    this.cuts = new Float64Array(count);
    this.split(0, count);
  }

  private split(low: number, high: number): void {
    if (high - low <= LEAF_SIZE) return;
    const middle = (low + high) >> 1;
    const axis = this.widestAxis(low, high);
    this.select(low, high - 1, middle, axis);
    this.axes[middle] = axis;
    this.cuts[middle] = this.coordinates[middle * this.dimension + axis];
    this.split(low, middle);
    this.split(middle, high);
  }

  private widestAxis(low: number, high: number): number {
    const { coordinates, dimension } = this;
    let widest = 0;
    let widestRange = -1;
    for (let axis = 0; axis < dimension; axis++) {
      let least = Infinity;
      let most = -Infinity;
      for (let i = low; i < high; i++) {
        const value = coordinates[i * dimension + axis];
        if (value < least) least = value;
        if (value > most) most = value;
      }
      if (most - least > widestRange) {
        widest = axis;
        widestRange = most - least;
      }
    }
    return widest;
  }

  /** Hoare's selection: moves the point of this rank along `axis` into its place. */
  private select(first: number, last: number, rank: number, axis: number): void {
    const { coordinates, dimension } = this;
    while (first < last) {
      const pivot = coordinates[rank * dimension + axis];
      let left = first;
      let right = last;
      while (left <= right) {
        while (coordinates[left * dimension + axis] < pivot) left++;
        while (pivot < coordinates[right * dimension + axis]) right--;
        if (left <= right) this.swap(left++, right--);
      }
      if (right < rank) first = left;
      if (rank < left) last = right;
    }
  }

  private swap(a: number, b: number): void {
    const { coordinates, dimension, order } = this;
    const row = order[a];
    order[a] = order[b];
    order[b] = row;
    for (let axis = 0; axis < dimension; axis++) {
      const value = coordinates[a * dimension + axis];
      coordinates[a * dimension + axis] = coordinates[b * dimension + axis];
      coordinates[b * dimension + axis] = value;
    }
  }
}
