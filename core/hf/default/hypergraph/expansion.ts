import type { ResidualKernel } from "../../../kernels/residual-kernel.ts";
import { isSignificant, weigh, type Band, type Hyperedge } from "./hyperedge.ts";
import { GAP_WEIGHT } from "../islands.ts";
import { SAMPLE_ROWS, type Problem } from "../problem.ts";
import { isCompact } from "../tuning.ts";

/** Each re-fit about doubles the extent of a hypothesis from a sample of neighbours. */
const REFITS = 3;

/** Re-fits a hypothesis to its inliers while it gains weight, so that it spans its structure. */
export function expand(problem: Problem, start: Band): Hyperedge {
  const { kernel, points } = problem;
  const { kind } = start;
  kernel.measure(start.parameters, kind);
  let band = start;
  let members = membersOfMeasured(problem, band);
  for (let refit = 0; refit < REFITS; refit++) {
    weighByResiduals(kernel, members, band.limit);
    const parameters = kind.solveWeighted(points, kernel.members, band.parameters);
    const next = parameters && weigh(problem, kind, parameters);
    if (!next || !isSignificant(next) || next.net <= band.net) break;
    band = next;
    members = membersOfMeasured(problem, band);
  }
  return { ...band, members };
}

/** Makes the first of these rows the kernel's members, with less weight towards the band's edge. */
function weighByResiduals(
  { members, squared }: ResidualKernel,
  rows: Int32Array,
  limit: number,
): void {
  members.count = Math.min(rows.length, SAMPLE_ROWS / 2);
  for (let i = 0; i < members.count; i++) {
    members.rows[i] = rows[i];
    members.weights[i] = 1 / (limit + 2 * squared[rows[i]]);
  }
}

/** The rows in the band. Where structures are compact, only those that hang together. */
function membersOfMeasured(problem: Problem, { limit, kind }: Band): Int32Array {
  const { kernel, field, tuning, model } = problem;
  const rows = kernel.rowsUnder(limit);
  // A homography is strict enough to be trusted across a gap. Looser models join unrelated things.
  const leastEdge = kind.name === "homography" ? 0 : GAP_WEIGHT;
  const island = isCompact(tuning) ? field.largestIsland(rows, leastEdge) : null;
  return island && island.length > model.sampleSize ? island : rows.slice();
}
