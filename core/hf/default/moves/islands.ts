import { GAP_WEIGHT, islands } from "../neighbour-graph.ts";
import type { Problem } from "../problem.ts";

const MOST_ISLANDS = 5;

/** The parts of a structure that gaps set apart and that could stand alone, the largest first. */
export function largerIslands({ graph, tuning }: Problem, rows: Int32Array): Int32Array[] {
  return islands(graph, rows, GAP_WEIGHT)
    .slice(0, MOST_ISLANDS)
    .filter((island) => island.length >= tuning.leastSize);
}
