import { median } from "../../../order-statistics.ts";
import { selectRows } from "../../../points.ts";
import { NEGLIGIBLE, type Labelling } from "../energy/labelling.ts";
import type { Objective } from "../energy/objective.ts";
import { expand } from "../hypergraph/expansion.ts";
import { drawHypotheses } from "../hypergraph/hypotheses.ts";
import { MOST_HYPEREDGES, prune } from "../hypergraph/pruning.ts";
import { createProblem, leastSize, SAMPLE_ROWS, SEARCH_ROWS } from "../problem.ts";
import { isCompact } from "../tuning.ts";
import { candidatesOf, type Candidate } from "./candidates.ts";

/** With a smaller share of inliers a clean sample is rare, so this many times more are drawn. */
const FEW_INLIERS = 0.15;
const BARE_EFFORT = 20;

/**
 * Candidates among the rows that no structure explains well. With the rest out of the way, a small
 * structure has cleaner neighbourhoods and gets more of the samples.
 */
export function candidatesAmongLeftovers(labelling: Labelling, objective: Objective): Candidate[] {
  const { problem, sizes, labels } = labelling;
  const { points, model, tuning, random } = problem;
  const rows = leftoversOf(labelling).subarray(0, SEARCH_ROWS);
  if (rows.length < leastSize(problem)) return [];
  const isBare = sizes[0] > (1 - FEW_INLIERS) * labels.length && isCompact(tuning);
  const batch = tuning.batch * (isBare ? BARE_EFFORT : 1);
  const seed = random.below(2 ** 31);
  const rest = createProblem(
    selectRows(points, rows),
    model,
    { ...tuning, batch, exclusion: 0 },
    seed,
  );
  const hyperedges = prune(drawHypotheses(rest, null), MOST_HYPEREDGES / 3).map(({ band }) => {
    const hyperedge = expand(rest, band);
    return { ...hyperedge, members: hyperedge.members.map((row) => rows[row]) };
  });
  return candidatesOf(problem, objective, hyperedges);
}

/** The outliers, and the inliers that are far less likely than their structure's typical row. */
function leftoversOf(labelling: Labelling): Int32Array {
  const { labels, structures } = labelling;
  const limits = structures.map(({ gains }, index) => {
    const own = Array.from(labelling.rowsOf(index + 1, SAMPLE_ROWS), (row) => gains[row]);
    return median(own) - NEGLIGIBLE / 2;
  });
  const rows: number[] = [];
  labels.forEach((label, row) => {
    if (label === 0 || structures[label - 1].gains[row] < limits[label - 1]) rows.push(row);
  });
  return Int32Array.from(rows);
}
