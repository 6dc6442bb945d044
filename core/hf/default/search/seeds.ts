/** Starts and grows a structure from a few rows that the user chose: a selection, or a locked label. */
import { selectRows } from "../../../points.ts";
import type { Labelling } from "../energy/labelling.ts";
import type { Objective } from "../energy/energy.ts";
import { expand, type Hyperedge } from "../hypergraph/hyperedge.ts";
import { prune } from "../hypergraph/pruning.ts";
import { drawHypotheses } from "../hypergraph/sampling.ts";
import { createProblem, SEARCH_ROWS, type Problem } from "../problem.ts";
import { WIDE_HYPEREDGES } from "../tuning.ts";
import { alternate, settle, withoutNeighbours } from "./descent.ts";

/** The number of hyperedges among the seeds that are tried as starts. */
const STARTS = 12;
/** A model of the seeds is tested on at least this many times the rows of a minimal sample. */
const TESTED_SAMPLES = 4;

export function hyperedgesAround(problem: Problem, seeds: Int32Array): Hyperedge[] {
  return hyperedgesAmong(problem, withNeighbours(problem, seeds));
}

/** The seeds, and as many of their nearest rows as it takes to test a model on them. */
function withNeighbours({ nearest, model }: Problem, seeds: Int32Array): Int32Array {
  const rows = new Set(seeds.subarray(0, SEARCH_ROWS));
  for (let rank = 0; rank < nearest.size && rows.size < TESTED_SAMPLES * model.sampleSize; rank++) {
    for (const seed of seeds) rows.add(nearest.rows[seed * nearest.size + rank]);
  }
  return Int32Array.from(rows).sort();
}

/** The rows need not be connected in the neighbour graph. */
function hyperedgesAmong({ points, model, tuning }: Problem, rows: Int32Array): Hyperedge[] {
  const scattered = {
    ...tuning,
    smoothness: 0,
    interleaving: 0,
    agreement: 0,
    volumePenalty: WIDE_HYPEREDGES,
  };
  const local = createProblem(selectRows(points, rows), model, scattered, 0);
  return prune(drawHypotheses(local, null), STARTS).map(({ scored }) => {
    const hyperedge = expand(local, scored);
    return { ...hyperedge, members: hyperedge.members.map((member) => rows[member]) };
  });
}

/** Alternates, at first without the Potts and entropy terms, which would hold a small structure back. */
export function spread(labelling: Labelling, objective: Objective): Labelling {
  alternate(labelling, { ...withoutNeighbours(objective), entropyWeight: 0 }, 2);
  return settle(alternate(labelling, objective), objective);
}
