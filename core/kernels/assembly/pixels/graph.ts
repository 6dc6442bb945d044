// Shortest paths and a Potts labelling on a graph in compressed sparse rows.
import { fill, Floats, Integers } from "../shared/arrays";
import { take } from "./scratch";

/**
 * Dijkstra's algorithm from several sources, up to `maxDistance`. `nearest` is an index into the
 * sources, or −1. Returns how many nodes are reached; `order` has them, the nearest first.
 */
export function findGeodesics(
  count: i32,
  starts: Integers,
  neighbours: Integers,
  lengths: Floats,
  sources: Integers,
  sourceCount: i32,
  maxDistance: f32,
  distances: Floats,
  nearest: Integers,
  order: Integers,
): i32 {
  // A binary heap. An entry is a distance's bits, which sort as it does, above a node.
  const heap = take<u64>(starts[count] + sourceCount + 1);
  let size = 0;
  fill<f32>(distances, count, Infinity);
  fill(nearest, count, -1);
  for (let index = 0; index < sourceCount; index++) {
    if (nearest[sources[index]] >= 0) continue;
    distances[sources[index]] = 0;
    nearest[sources[index]] = index;
    siftUp(heap, size++, sources[index] as u64);
  }
  let reached = 0;
  while (size > 0) {
    const node = heap[0] as i32;
    const distance = reinterpret<f32>((heap[0] >> 32) as u32);
    siftDown(heap, --size);
    if (distance > distances[node]) continue;
    order[reached++] = node;
    for (let edge = starts[node]; edge < starts[node + 1]; edge++) {
      const to = neighbours[edge];
      const farther = distance + lengths[edge];
      if (farther >= min(distances[to], maxDistance)) continue;
      distances[to] = farther;
      nearest[to] = nearest[node];
      siftUp(heap, size++, ((reinterpret<u32>(farther) as u64) << 32) | (to as u64));
    }
  }
  return reached;
}

function siftUp(heap: StaticArray<u64>, at: i32, entry: u64): void {
  for (; at > 0 && heap[(at - 1) >> 1] > entry; at = (at - 1) >> 1) heap[at] = heap[(at - 1) >> 1];
  heap[at] = entry;
}

/** Replaces the top by the entry at `size`. */
function siftDown(heap: StaticArray<u64>, size: i32): void {
  const entry = heap[size];
  let at = 0;
  for (let child = 1; child < size; child = 2 * at + 1) {
    if (child + 1 < size && heap[child + 1] < heap[child]) child++;
    if (heap[child] >= entry) break;
    heap[at] = heap[child];
    at = child;
  }
  heap[at] = entry;
}

/**
 * Minimises a Potts energy by sequential tree-reweighted message passing (TRW-S; Kolmogorov, PAMI
 * 2006). `costs` has a row for each node, and `messages` one for each edge: zeros, or a warm start.
 */
export function solvePotts(
  count: i32,
  starts: Integers,
  neighbours: Integers,
  reverseEdges: Integers,
  weights: Floats,
  costs: Floats,
  columns: i32,
  sweeps: i32,
  messages: Floats,
  chosen: Integers,
): void {
  const belief = take<f32>(columns);
  for (let sweep = 0; sweep < 2 * sweeps; sweep++) {
    const direction = sweep & 1 ? -1 : 1;
    for (let i = 0; i < count; i++) {
      const node = direction > 0 ? i : count - 1 - i;
      for (let k = 0; k < columns; k++) belief[k] = costs[node * columns + k];
      sendMessages(
        starts,
        neighbours,
        reverseEdges,
        weights,
        columns,
        messages,
        belief,
        node,
        direction,
      );
    }
  }
  for (let node = 0; node < count; node++) {
    for (let k = 0; k < columns; k++) belief[k] = costs[node * columns + k];
    for (let edge = starts[node]; edge < starts[node + 1]; edge++) {
      if (neighbours[edge] < node) belief[chosen[neighbours[edge]]] -= weights[edge];
      else for (let k = 0; k < columns; k++) belief[k] += messages[edge * columns + k];
    }
    chosen[node] = 0;
    for (let k = 1; k < columns; k++) if (belief[k] < belief[chosen[node]]) chosen[node] = k;
  }
}

/** Sends a node's messages to the neighbours that come after it in a sweep's direction. */
export function sendMessages(
  starts: Integers,
  neighbours: Integers,
  reverseEdges: Integers,
  weights: Floats,
  columns: i32,
  messages: Floats,
  belief: Floats,
  node: i32,
  direction: i32,
): void {
  let ahead = 0;
  for (let edge = starts[node]; edge < starts[node + 1]; edge++) {
    ahead += ((neighbours[edge] - node) * direction > 0) as i32;
    for (let k = 0; k < columns; k++) belief[k] += messages[edge * columns + k];
  }
  const gamma: f32 = 1 / (max(ahead, starts[node + 1] - starts[node] - ahead) as f32);
  for (let edge = starts[node]; edge < starts[node + 1]; edge++) {
    if ((neighbours[edge] - node) * direction < 0) continue;
    const from = edge * columns;
    const to = reverseEdges[edge] * columns;
    let least: f32 = Infinity;
    for (let k = 0; k < columns; k++) {
      const cost = (messages[to + k] = gamma * belief[k] - messages[from + k]);
      least = cost < least ? cost : least;
    }
    for (let k = 0; k < columns; k++) {
      const cost = messages[to + k] - least;
      messages[to + k] = cost < weights[edge] ? cost : weights[edge];
    }
  }
}
