import { rowsWithin, weigh, type Band, type Hyperedge } from "./hyperedge.ts";
import { islands } from "./neighbour-graph.ts";
import type { Problem } from "./problem.ts";

/** Re-fits a hypothesis to its inliers a few times, so that it spans its structure. */
export function expand(problem: Problem, start: Band, refits: number): Hyperedge {
  const { kernel, model, points, scratch, tuning, graph } = problem;
  const membersOf = ({ limit }: Band): Int32Array => {
    const rows = rowsWithin(problem, kernel.squared, limit);
    if (!tuning.connected || rows.length === 0) return rows;
    const [largest] = islands(graph, rows, 0);
    return largest.length > model.sampleSize ? Int32Array.from(largest) : rows;
  };
  kernel.measure(start.parameters);
  let edge = { ...start, members: membersOf(start) };
  for (let refit = 0; refit < refits; refit++) {
    scratch.rows.set(edge.members);
    scratch.count = edge.members.length;
    for (let i = 0; i < scratch.count; i++) {
      scratch.weights[i] = 1 / (1 + (2 * kernel.squared[edge.members[i]]) / edge.limit);
    }
    const parameters = model.solveWeighted(points, scratch, edge.parameters);
    if (!parameters) break;
    const band = weigh(problem, parameters);
    if (band.weight < tuning.leastWeight) break;
    edge = { ...band, members: membersOf(band) };
  }
  return edge;
}
