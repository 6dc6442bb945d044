import { isSignificant, weigh, type Band, type Hyperedge } from "./hyperedge.ts";
import { GAP_WEIGHT, largestIsland } from "../neighbour-graph.ts";
import { SAMPLE_ROWS, type Problem } from "../problem.ts";
import { isCompact } from "../tuning.ts";

/** Each re-fit about doubles the extent of a hypothesis from a sample of neighbours. */
const REFITS = 3;

/** Re-fits a hypothesis to its inliers while it gains weight, so that it spans its structure. */
export function expand(problem: Problem, start: Band): Hyperedge {
  const { kernel, points, scratch } = problem;
  const { kind } = start;
  kernel.measure(start.parameters, kind);
  let band = start;
  let members = membersOfMeasured(problem, band);
  for (let refit = 0; refit < REFITS; refit++) {
    scratch.count = Math.min(members.length, SAMPLE_ROWS / 2);
    for (let i = 0; i < scratch.count; i++) {
      scratch.rows[i] = members[i];
      scratch.weights[i] = 1 / (band.limit + 2 * kernel.squared[members[i]]);
    }
    const parameters = kind.solveWeighted(points, scratch, band.parameters);
    const next = parameters && weigh(problem, kind, parameters);
    if (!next || !isSignificant(next) || next.net <= band.net) break;
    band = next;
    members = membersOfMeasured(problem, band);
  }
  return { ...band, members };
}

/** The rows in the band. Where structures are compact, only those that hang together. */
function membersOfMeasured(problem: Problem, { limit, kind }: Band): Int32Array {
  const { kernel, scratch, graph, tuning, model } = problem;
  let count = 0;
  for (let row = 0; row < kernel.squared.length; row++) {
    if (kernel.squared[row] < limit) scratch.rows[count++] = row;
  }
  const rows = scratch.rows.slice(0, count);
  // A homography is strict enough to be trusted across a gap. Looser models join unrelated things.
  const leastEdge = kind.name === "homography" ? 0 : GAP_WEIGHT;
  const island = isCompact(tuning) ? largestIsland(graph, rows, leastEdge) : rows;
  return island.length > model.sampleSize ? island : rows;
}
