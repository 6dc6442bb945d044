import { selectRows } from "../../points.ts";
import { expand } from "./expansion.ts";
import { drawHypotheses } from "./hypotheses.ts";
import type { Labelling } from "./labelling.ts";
import type { Objective } from "./objective.ts";
import { createProblem, SEARCH_ROWS } from "./problem.ts";
import { prune } from "./pruning.ts";
import { structureOf, type Structure } from "./structure.ts";

/** Hyperedges among the outliers that are worth scoring against all rows. */
const MOST_CANDIDATES = 20;

/**
 * Hyperedges among the outliers alone. With the structures found so far out of the way, a small one
 * has cleaner neighbourhoods and gets more of the samples.
 */
export function candidatesAmongOutliers(labelling: Labelling, objective: Objective): Structure[] {
  const { problem } = labelling;
  const { points, model, tuning, random } = problem;
  const rows = labelling.rowsOf(0, SEARCH_ROWS);
  if (rows.length < tuning.leastSize) return [];
  const rest = createProblem(selectRows(points, rows), model, tuning, random.below(2 ** 31));
  return prune(rest, drawHypotheses(rest, null))
    .slice(0, MOST_CANDIDATES)
    .map(({ band }) => {
      const hyperedge = expand(rest, band);
      return structureOf(
        problem,
        objective,
        hyperedge,
        hyperedge.members.map((row) => rows[row]),
      );
    });
}
