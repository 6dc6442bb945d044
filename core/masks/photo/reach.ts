import FlatQueue from "flatqueue";
import type { Borders } from "./borders.ts";

/** For each superpixel, the nearest of some sources, along paths that avoid the photo's edges. */
export interface Reach {
  readonly distances: Float64Array;
  /** An index into the sources, or −1. */
  readonly nearest: Int32Array;
  /** The superpixels that are reached, the nearest first. */
  readonly order: readonly number[];
}

/** Geodesic distances, by Dijkstra's algorithm. Past `farthest` they are infinite. */
export function reachOf(
  { starts, neighbours, steps }: Borders,
  sources: readonly number[],
  farthest: number,
): Reach {
  const distances = new Float64Array(starts.length - 1).fill(Infinity);
  const nearest = new Int32Array(distances.length).fill(-1);
  const queue = new FlatQueue<number>();
  sources.forEach((source, index) => {
    [distances[source], nearest[source]] = [0, index];
    queue.push(source, 0);
  });
  const order: number[] = [];
  while (queue.length > 0) {
    const distance = queue.peekValue() ?? 0;
    const from = queue.pop() ?? 0;
    if (distance > distances[from]) continue;
    order.push(from);
    for (let border = starts[from]; border < starts[from + 1]; border++) {
      const to = neighbours[border];
      if (distance + steps[border] >= Math.min(distances[to], farthest)) continue;
      distances[to] = distance + steps[border];
      nearest[to] = nearest[from];
      queue.push(to, distances[to]);
    }
  }
  return { distances, nearest, order };
}
