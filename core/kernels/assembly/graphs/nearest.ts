// Exact nearest neighbours in any dimension, from a k-d tree that is split at the medians. A node is a
// range of places in the tree's order, and is known by its middle.
import { Doubles, fill, from, Integers, setVector, vectorAt } from "../shared/arrays";

/** Below this many points a scan beats a further split of the tree. */
const LEAF_SIZE = 24;
const LEAF_DISTANCES = changetype<Doubles>(memory.data(LEAF_SIZE * 8, 16));

/** `core/kernels/neighbour-kernel.ts` fills in the fields, in this order. */
@unmanaged
class Tree {
  count: i32;
  dimension: i32;
  /** One axis after another, in the tree's order. */
  columns: Doubles;
  /** The row at each place. */
  order: Integers;
  axes: Integers;
  cuts: Doubles;
  /** How far the query lies outside the node being searched, along each axis, squared. */
  gaps: Doubles;
  /** For each row, this many neighbours, the nearest first. */
  size: i32;
  rows: Integers;
  squaredDistances: Doubles;
}

export function buildTree(tree: Tree, points: Doubles): void {
  for (let row = 0; row < tree.count; row++) {
    tree.order[row] = row;
    for (let axis = 0; axis < tree.dimension; axis++) {
      tree.columns[axis * tree.count + row] = points[row * tree.dimension + axis];
    }
  }
  split(tree, 0, tree.count);
}

function split(tree: Tree, low: i32, high: i32): void {
  if (high - low <= LEAF_SIZE) return;
  const middle = (low + high) >> 1;
  const axis = widestAxis(tree, low, high);
  const column = from(tree.columns, axis * tree.count);
  selectRank(tree, column, low, high - 1, middle);
  tree.axes[middle] = axis;
  tree.cuts[middle] = column[middle];
  split(tree, low, middle);
  split(tree, middle, high);
}

function widestAxis(tree: Tree, low: i32, high: i32): i32 {
  let widest = 0;
  let widestRange = -1.0;
  for (let axis = 0; axis < tree.dimension; axis++) {
    const column = from(tree.columns, axis * tree.count);
    let least = vectorAt(column, high - 2);
    let most = least;
    for (let i = low; i < high - 2; i += 2) {
      least = f64x2.pmin(least, vectorAt(column, i));
      most = f64x2.pmax(most, vectorAt(column, i));
    }
    const range =
      max(f64x2.extract_lane(most, 0), f64x2.extract_lane(most, 1)) -
      min(f64x2.extract_lane(least, 0), f64x2.extract_lane(least, 1));
    if (range > widestRange) {
      widest = axis;
      widestRange = range;
    }
  }
  return widest;
}

/** Hoare's selection: moves the point of this rank in `column` into its place. */
function selectRank(tree: Tree, column: Doubles, first: i32, last: i32, rank: i32): void {
  while (first < last) {
    const pivot = column[rank];
    let left = first;
    let right = last;
    while (left <= right) {
      while (column[left] < pivot) left++;
      while (pivot < column[right]) right--;
      if (left <= right) swap(tree, left++, right--);
    }
    if (right < rank) first = left;
    if (rank < left) last = right;
  }
}

function swap(tree: Tree, a: i32, b: i32): void {
  const row = tree.order[a];
  tree.order[a] = tree.order[b];
  tree.order[b] = row;
  for (let axis = 0; axis < tree.dimension; axis++) {
    const column = from(tree.columns, axis * tree.count);
    const value = column[a];
    column[a] = column[b];
    column[b] = value;
  }
}

export function searchTree(tree: Tree): void {
  fill<f64>(tree.gaps, tree.dimension, 0);
  for (let query = 0; query < tree.count; query++) {
    const first = tree.order[query] * tree.size;
    const distances = from(tree.squaredDistances, first);
    const rows = from(tree.rows, first);
    fill<f64>(distances, tree.size, Infinity);
    fill<i32>(rows, tree.size, 0);
    search(tree, query, 0, tree.count, distances, rows, 0);
  }
}

/** Searches a node, its nearer half first. Takes and gives the number of neighbours listed so far. */
function search(
  tree: Tree,
  query: i32,
  low: i32,
  high: i32,
  distances: Doubles,
  rows: Integers,
  listed: i32,
): i32 {
  if (high - low <= LEAF_SIZE) {
    let nearer = measureLeaf(tree, query, low, high, distances[tree.size - 1]);
    if (query >= low && query < high) nearer &= ~(1 << (query - low));
    return listNearer(from(tree.order, low), nearer, distances, rows, listed, tree.size);
  }
  const middle = (low + high) >> 1;
  const axis = tree.axes[middle];
  const offset = tree.columns[axis * tree.count + query] - tree.cuts[middle];
  const below = offset < 0;
  listed = search(
    tree,
    query,
    below ? low : middle,
    below ? middle : high,
    distances,
    rows,
    listed,
  );
  if (offset * offset >= distances[tree.size - 1]) return listed;

  const gaps = tree.gaps;
  const outerGap = gaps[axis];
  gaps[axis] = offset * offset;
  let squared = 0.0;
  for (let i = 0; i < tree.dimension; i++) squared += gaps[i];
  if (squared < distances[tree.size - 1]) {
    listed = search(
      tree,
      query,
      below ? middle : low,
      below ? high : middle,
      distances,
      rows,
      listed,
    );
  }
  gaps[axis] = outerGap;
  return listed;
}

/** Fills `LEAF_DISTANCES`, eight at a time. Gives a bit for each point that is nearer than `farthest`. */
function measureLeaf(tree: Tree, query: i32, low: i32, high: i32, farthest: f64): i32 {
  const count = tree.count;
  const limit = f64x2.splat(farthest);
  let nearer = 0;
  for (let at = 0; at < high - low; at += 8) {
    let a = f64x2.splat(0);
    let b = a;
    let c = a;
    let d = a;
    let column = tree.columns;
    for (let axis = tree.dimension; axis > 0; axis--, column = from(column, count)) {
      const own = f64x2.splat(column[query]);
      const theirs = from(column, low + at);
      a = plusSquare(a, f64x2.sub(own, vectorAt(theirs, 0)));
      b = plusSquare(b, f64x2.sub(own, vectorAt(theirs, 2)));
      c = plusSquare(c, f64x2.sub(own, vectorAt(theirs, 4)));
      d = plusSquare(d, f64x2.sub(own, vectorAt(theirs, 6)));
    }
    setVector(LEAF_DISTANCES, at, a);
    setVector(LEAF_DISTANCES, at + 2, b);
    setVector(LEAF_DISTANCES, at + 4, c);
    setVector(LEAF_DISTANCES, at + 6, d);
    const bits =
      under(a, limit) | (under(b, limit) << 2) | (under(c, limit) << 4) | (under(d, limit) << 6);
    nearer |= bits << at;
  }
  return nearer & ((1 << (high - low)) - 1);
}

function plusSquare(sum: v128, step: v128): v128 {
  return f64x2.add(sum, f64x2.mul(step, step));
}

function under(values: v128, limit: v128): i32 {
  return i64x2.bitmask(f64x2.lt(values, limit));
}

/** Inserts the points of a leaf whose bits are set. Of two that are equally near, the earlier stays first. */
function listNearer(
  leaf: Integers,
  bits: i32,
  distances: Doubles,
  rows: Integers,
  listed: i32,
  size: i32,
): i32 {
  for (; bits !== 0; bits &= bits - 1) {
    const squared = LEAF_DISTANCES[ctz(bits)];
    if (squared >= distances[size - 1]) continue;
    listed += i32(listed < size);
    let at = listed - 1;
    for (; at > 0 && distances[at - 1] > squared; at--) {
      distances[at] = distances[at - 1];
      rows[at] = rows[at - 1];
    }
    distances[at] = squared;
    rows[at] = leaf[ctz(bits)];
  }
  return listed;
}
