import { withResidualKernels } from "../../../kernels/residual-kernel.ts";
import { median } from "../../../order-statistics.ts";
import { selectRows } from "../../../points.ts";
import { NEGLIGIBLE, type Labelling } from "../energy/labelling.ts";
import type { Objective } from "../energy/energy.ts";
import { COLD_START, fitStructure, type Structure } from "../energy/structure.ts";
import { expand, type Hyperedge } from "../hypergraph/hyperedge.ts";
import { MAX_HYPEREDGES, prune } from "../hypergraph/pruning.ts";
import { drawHypotheses } from "../hypergraph/sampling.ts";
import { createProblem, minSize, SAMPLE_ROWS, SEARCH_ROWS, type Problem } from "../problem.ts";
import { isConnected } from "../tuning.ts";

/** A hyperedge as the structure that it could become. */
export interface Candidate extends Structure {
  readonly hyperedge: Hyperedge;
}

/** The log-prior of a candidate, which has no rows yet: as if it were to win one in seven. */
export const CANDIDATE_PRIOR = -2;

/** The number of rows for a quick trial fit. */
export const TRIAL_ROWS = 50;

export function candidatesOf(
  problem: Problem,
  objective: Objective,
  hyperedges: readonly Hyperedge[],
): Candidate[] {
  return hyperedges.flatMap((hyperedge) => {
    const start = hyperedge.kind === problem.model ? { fits: [hyperedge] } : COLD_START;
    const { members } = hyperedge;
    const trial = { steps: 0, size: members.length };
    const structure = fitStructure(
      problem,
      objective,
      members.subarray(0, TRIAL_ROWS),
      start,
      trial,
    );
    return structure ? [{ ...structure, hyperedge }] : [];
  });
}

/** Under this inlier ratio an all-inlier sample is rare, so this many times more are drawn. */
const FEW_INLIERS = 0.15;
const FEW_INLIERS_EFFORT = 20;
/** Fewer unexplained rows than this get fewer samples in proportion. */
const FULL_EFFORT_ROWS = 400;

/**
 * Candidates among the rows that no structure explains well. Without the other rows, a small
 * structure has purer neighbourhoods and gets more of the samples.
 */
export function candidatesAmongUnexplained(
  labelling: Labelling,
  objective: Objective,
): Candidate[] {
  const { problem, sizes, labels } = labelling;
  const { points, model, tuning, random } = problem;
  const rows = unexplainedRows(labelling).subarray(0, SEARCH_ROWS);
  if (rows.length < minSize(problem)) return [];
  const hasFewInliers = sizes[0] > (1 - FEW_INLIERS) * labels.length && isConnected(tuning);
  const effort = hasFewInliers ? FEW_INLIERS_EFFORT : Math.min(1, rows.length / FULL_EFFORT_ROWS);
  const batch = Math.ceil(effort * tuning.batch);
  const seed = random.below(2 ** 31);
  const hyperedges = withResidualKernels(() => {
    const sampling = { ...tuning, batch, interleaving: 0, agreement: 0 };
    const rest = createProblem(selectRows(points, rows), model, sampling, seed);
    return prune(drawHypotheses(rest, null), MAX_HYPEREDGES / 3).map(({ scored }) => {
      const hyperedge = expand(rest, scored);
      return { ...hyperedge, members: hyperedge.members.map((row) => rows[row]) };
    });
  });
  return candidatesOf(problem, objective, hyperedges);
}

/** The outliers, and the inliers that are far less likely than their structure's typical row. */
function unexplainedRows(labelling: Labelling): Int32Array {
  const { labels, structures } = labelling;
  const minGains = structures.map(({ gains }, index) => {
    const own = Array.from(labelling.rowsOf(index + 1, SAMPLE_ROWS), (row) => gains[row]);
    return median(own) - NEGLIGIBLE / 2;
  });
  const rows: number[] = [];
  labels.forEach((label, row) => {
    if (label === 0 || structures[label - 1].gains[row] < minGains[label - 1]) rows.push(row);
  });
  return Int32Array.from(rows);
}
