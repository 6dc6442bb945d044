import { weigh, type Band, type Hyperedge } from "./hyperedge.ts";
import { largestIsland } from "./neighbour-graph.ts";
import type { Problem } from "./problem.ts";

/** Members that a re-fit uses. Rows are in random order, so the first are a fair sample. */
const REFIT_ROWS = 100;

/** Re-fits a hypothesis to its inliers while it gains weight, so that it spans its structure. */
export function expand(problem: Problem, start: Band): Hyperedge {
  const { kernel, model, points, scratch, tuning } = problem;
  kernel.measure(start.parameters);
  let band = start;
  let members = membersOfMeasured(problem, band);
  for (let refit = 0; refit < tuning.refits; refit++) {
    scratch.count = Math.min(members.length, REFIT_ROWS);
    for (let i = 0; i < scratch.count; i++) {
      scratch.rows[i] = members[i];
      scratch.weights[i] = 1 / (band.limit + 2 * kernel.squared[members[i]]);
    }
    const parameters = model.solveWeighted(points, scratch, band.parameters);
    const next = parameters && weigh(problem, parameters);
    if (!next || next.weight < tuning.leastWeight || next.net <= band.net) break;
    band = next;
    members = membersOfMeasured(problem, band);
  }
  return { ...band, members };
}

/** The rows in the band. Where structures are compact, only those that hang together. */
function membersOfMeasured(problem: Problem, { limit }: Band): Int32Array {
  const { kernel, scratch, graph, tuning, model } = problem;
  let count = 0;
  for (let row = 0; row < kernel.squared.length; row++) {
    if (kernel.squared[row] < limit) scratch.rows[count++] = row;
  }
  const rows = scratch.rows.slice(0, count);
  const island = tuning.isCompact ? largestIsland(graph, rows, tuning.leastIslandEdge) : rows;
  return island.length > model.sampleSize ? island : rows;
}
