/** The cheapest labels of a Potts model, by TRW-S (Kolmogorov, PAMI 2006). */
import type { Borders } from "../photo/borders.ts";

/** There and back. More change few labels. */
const SWEEPS = 5;

/**
 * `costs` has a row for each superpixel, and the result is the column that each one takes.
 * `messages` has a row for each border: zeros, or what a call with like costs left in it.
 */
export function solvePotts(
  borders: Borders,
  costs: Float32Array,
  messages: Float32Array,
): Int32Array {
  const count = borders.starts.length - 1;
  const columns = costs.length / count;
  const belief = new Float32Array(columns);
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (let s = 0; s < count; s++) send(borders, costs, messages, belief, s, 1);
    for (let s = count - 1; s >= 0; s--) send(borders, costs, messages, belief, s, -1);
  }
  const { starts, neighbours, bonds } = borders;
  const chosen = new Int32Array(count);
  for (let s = 0; s < count; s++) {
    for (let k = 0; k < columns; k++) belief[k] = costs[s * columns + k];
    for (let border = starts[s]; border < starts[s + 1]; border++) {
      if (neighbours[border] < s) belief[chosen[neighbours[border]]] -= bonds[border];
      else for (let k = 0; k < columns; k++) belief[k] += messages[border * columns + k];
    }
    for (let k = 1; k < columns; k++) if (belief[k] < belief[chosen[s]]) chosen[s] = k;
  }
  return chosen;
}

/** Sends a superpixel's messages to the neighbours that come after it in a sweep's direction. */
function send(
  { starts, neighbours, opposites, bonds }: Borders,
  costs: Float32Array,
  messages: Float32Array,
  belief: Float32Array,
  s: number,
  direction: number,
): void {
  const columns = belief.length;
  let ahead = 0;
  for (let k = 0; k < columns; k++) belief[k] = costs[s * columns + k];
  for (let border = starts[s]; border < starts[s + 1]; border++) {
    if ((neighbours[border] - s) * direction > 0) ahead++;
    for (let k = 0; k < columns; k++) belief[k] += messages[border * columns + k];
  }
  const share = 1 / Math.max(ahead, starts[s + 1] - starts[s] - ahead);
  for (let border = starts[s]; border < starts[s + 1]; border++) {
    if ((neighbours[border] - s) * direction < 0) continue;
    const from = border * columns;
    const to = opposites[border] * columns;
    const bond = bonds[border];
    let least = Infinity;
    for (let k = 0; k < columns; k++) {
      const cost = (messages[to + k] = share * belief[k] - messages[from + k]);
      if (cost < least) least = cost;
    }
    for (let k = 0; k < columns; k++) {
      const cost = messages[to + k] - least;
      messages[to + k] = cost < bond ? cost : bond;
    }
  }
}
