/**
 * Minimises a Potts energy by sequential tree-reweighted message passing (TRW-S; Kolmogorov, PAMI
 * 2006).
 */
import type { AdjacencyGraph } from "../photo/segmentation.ts";

/** Forward and backward sweeps. More than 5 change few labels. */
const SWEEPS = 5;

/**
 * `costs` holds the unary costs, a row for each superpixel. Returns the column chosen for each.
 * `messages` has a row for each edge: zeros, or those of an earlier call as a warm start.
 */
export function solvePotts(
  graph: AdjacencyGraph,
  costs: Float32Array,
  messages: Float32Array,
): Int32Array {
  const count = graph.starts.length - 1;
  const columns = costs.length / count;
  const belief = new Float32Array(columns);
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (let s = 0; s < count; s++) sendMessages(graph, costs, messages, belief, s, 1);
    for (let s = count - 1; s >= 0; s--) sendMessages(graph, costs, messages, belief, s, -1);
  }
  const { starts, neighbours, weights } = graph;
  const chosen = new Int32Array(count);
  for (let s = 0; s < count; s++) {
    for (let k = 0; k < columns; k++) belief[k] = costs[s * columns + k];
    for (let edge = starts[s]; edge < starts[s + 1]; edge++) {
      if (neighbours[edge] < s) belief[chosen[neighbours[edge]]] -= weights[edge];
      else for (let k = 0; k < columns; k++) belief[k] += messages[edge * columns + k];
    }
    for (let k = 1; k < columns; k++) if (belief[k] < belief[chosen[s]]) chosen[s] = k;
  }
  return chosen;
}

/** Sends a superpixel's messages to the neighbours that come after it in a sweep's direction. */
function sendMessages(
  { starts, neighbours, reverseEdges, weights }: AdjacencyGraph,
  costs: Float32Array,
  messages: Float32Array,
  belief: Float32Array,
  s: number,
  direction: number,
): void {
  const columns = belief.length;
  let ahead = 0;
  for (let k = 0; k < columns; k++) belief[k] = costs[s * columns + k];
  for (let edge = starts[s]; edge < starts[s + 1]; edge++) {
    if ((neighbours[edge] - s) * direction > 0) ahead++;
    for (let k = 0; k < columns; k++) belief[k] += messages[edge * columns + k];
  }
  const gamma = 1 / Math.max(ahead, starts[s + 1] - starts[s] - ahead);
  for (let edge = starts[s]; edge < starts[s + 1]; edge++) {
    if ((neighbours[edge] - s) * direction < 0) continue;
    const from = edge * columns;
    const to = reverseEdges[edge] * columns;
    const weight = weights[edge];
    let min = Infinity;
    for (let k = 0; k < columns; k++) {
      const cost = (messages[to + k] = gamma * belief[k] - messages[from + k]);
      if (cost < min) min = cost;
    }
    for (let k = 0; k < columns; k++) {
      const cost = messages[to + k] - min;
      messages[to + k] = cost < weight ? cost : weight;
    }
  }
}
