import type { PointSet } from "../points.ts";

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
  const { count } = points;
  const size = Math.min(wanted, count - 1);
  const rows = new Int32Array(count * size);
  const squaredDistances = new Float64Array(count * size).fill(Infinity);
  const found = { count, size, rows, squaredDistances };
  const tree = new Tree(points);
  for (let query = 0; query < count && size > 0; query++) search(tree, found, query, 0, count);
  return found;
}

/** Searches a node, its nearer half first. `query`, `low` and `high` are places in the tree. */
function search(
  tree: Tree,
  found: NearestNeighbours,
  query: number,
  low: number,
  high: number,
): void {
  const last = (tree.order[query] + 1) * found.size - 1;
  if (high - low <= LEAF_SIZE) return scanLeaf(tree, found, query, low, high);
  const middle = (low + high) >> 1;
  const offset = tree.coordinates[query * tree.dimension + tree.axes[middle]] - tree.cuts[middle];
  const below = offset < 0;
  search(tree, found, query, below ? low : middle, below ? middle : high);
  if (offset * offset < found.squaredDistances[last]) {
    search(tree, found, query, below ? middle : low, below ? high : middle);
  }
}

function scanLeaf(
  { coordinates, dimension, order }: Tree,
  { size, rows, squaredDistances }: NearestNeighbours,
  query: number,
  low: number,
  high: number,
): void {
  const first = order[query] * size;
  const last = first + size - 1;
  const own = query * dimension;
  let farthest = squaredDistances[last];
  for (let other = low; other < high; other++) {
    const theirs = other * dimension;
    let squared = 0;
    if (dimension === 4) {
      // Matches, written out: a loop this short costs more than its sums.
      const x = coordinates[own] - coordinates[theirs];
      const y = coordinates[own + 1] - coordinates[theirs + 1];
      const u = coordinates[own + 2] - coordinates[theirs + 2];
      const v = coordinates[own + 3] - coordinates[theirs + 3];
      squared = x * x + y * y + u * u + v * v;
    } else {
      for (let axis = 0; axis < dimension; axis++) {
        const step = coordinates[own + axis] - coordinates[theirs + axis];
        squared += step * step;
      }
    }
    if (squared >= farthest || other === query) continue;
    let at = last;
    for (; at > first && squaredDistances[at - 1] > squared; at--) {
      squaredDistances[at] = squaredDistances[at - 1];
      rows[at] = rows[at - 1];
    }
    squaredDistances[at] = squared;
    rows[at] = order[other];
    farthest = squaredDistances[last];
  }
}

/** The points sorted into tree order. A node is a range, known by the index of its middle. */
class Tree {
  readonly coordinates: Float64Array;
  readonly order: Int32Array;
  readonly axes: Int32Array;
  readonly cuts: Float64Array;
  readonly dimension: number;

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
