import type { Model } from "../../geometry/model.ts";
import { selectRows, type PointSet } from "../../points.ts";
import { rowsByLabel } from "../members.ts";
import { energyOf } from "./energy/energy.ts";
import { Labelling, NEGLIGIBLE } from "./energy/labelling.ts";
import {
  finalObjective,
  searchObjective,
  withoutNeighbours,
  type Objective,
} from "./energy/objective.ts";
import { withSceneNoise } from "./energy/scene.ts";
import { fitStructure, type Structure } from "./energy/structure.ts";
import { expand } from "./hypergraph/expansion.ts";
import type { Hyperedge } from "./hypergraph/hyperedge.ts";
import { drawHypotheses } from "./hypergraph/hypotheses.ts";
import { prune } from "./hypergraph/pruning.ts";
import { createProblem, SEARCH_ROWS, type Problem } from "./problem.ts";
import { alternate, MOST_ROUNDS } from "./search/alternation.ts";
import { candidatesOf } from "./search/candidates.ts";
import { candidatesAmongLeftovers } from "./search/leftovers.ts";
import { improve } from "./search/local-search.ts";
import { add } from "./search/moves/add.ts";
import { merge } from "./search/moves/merge.ts";
import { reassign } from "./search/moves/reassign.ts";
import { split } from "./search/moves/split.ts";
import { addPinned } from "./search/pins.ts";
import { TUNINGS } from "./tuning.ts";

interface Request {
  /** The label that each row has now. */
  readonly known: Int32Array;
  readonly pinned: Int32Array;
  readonly seeds: Int32Array;
}

/** The user has pointed at a structure, so it needs less evidence than in a free fit. */
const DETAIL = 0.5;
/** The best hyperedges among the seeds, each of which is grown to see where it leads. */
const STARTS = 6;
/** Seeds may be mostly wrong matches, but a structure that holds fewer than this is not theirs. */
const LEAST_SEED_SHARE = 0.2;

/** Lets models of the seeds compete with the known structures, and gives the winner's rows. */
export function growFromSeeds(points: PointSet, model: Model, request: Request): Int32Array {
  const { known, pinned, seeds } = request;
  const tuning = { ...TUNINGS[model.name], looseness: Infinity };
  const problem = { ...createProblem(points, model, tuning, 0), pinned };
  const starts = hyperedgesAmong(problem, withNeighbours(problem, seeds));
  const guess = searchObjective(problem, 0, starts.at(0)?.scale ?? tuning.leastScale);
  const before = knownAndRivals(problem, guess, known);
  const objective = withSceneNoise(searchObjective(problem, DETAIL, guess.typicalScale), before);
  alternate(before, objective, 1);

  const grown = candidatesOf(problem, objective, starts).map((start) => {
    const { members } = start.hyperedge;
    const young = fitStructure(problem, objective, members, start, { steps: 2 }) ?? start;
    return spread(before.clone(), objective, young, members);
  });
  // Each seed on the grown structure is worth a few nats, as the user's word for it.
  const costOf = (labelling: Labelling): number =>
    energyOf(labelling, objective) - (NEGLIGIBLE / 2) * holderOf(labelling, seeds).held;
  const best = grown.reduce((a, b) => (costOf(b) < costOf(a) ? b : a), before);

  // A young structure may have taken only a patch of what a rival holds.
  const whole = improve(best, objective, [], [reassign, merge]);
  const labelling = alternate(whole, finalObjective(withSceneNoise(objective, whole), tuning), 2);
  const { label, held } = holderOf(labelling, seeds);
  return held < LEAST_SEED_SHARE * seeds.length ? new Int32Array() : labelling.rowsOf(label);
}

/** The seeds, and as many of their nearest rows as it takes to test a model on them. */
function withNeighbours({ nearest, model }: Problem, seeds: Int32Array): Int32Array {
  const rows = new Set(seeds.subarray(0, SEARCH_ROWS));
  for (let rank = 0; rank < nearest.size && rows.size < 2 * model.sampleSize; rank++) {
    for (const seed of seeds) rows.add(nearest.rows[seed * nearest.size + rank]);
  }
  return Int32Array.from(rows).sort();
}

/** The rows need not hang together. */
function hyperedgesAmong({ points, model, tuning }: Problem, rows: Int32Array): Hyperedge[] {
  const scattered = { ...tuning, smoothness: 0, exclusion: 0 };
  const local = createProblem(selectRows(points, rows), model, scattered, 0);
  return prune(drawHypotheses(local, null), STARTS).map(({ band }) => {
    const hyperedge = expand(local, band);
    return { ...hyperedge, members: hyperedge.members.map((member) => rows[member]) };
  });
}

/**
 * The known structures, and those that the labels lack, which would otherwise be swallowed by the
 * growing one. These only compete: none of them is reported unless it holds the seeds.
 */
function knownAndRivals(problem: Problem, guess: Objective, known: Int32Array): Labelling {
  const labelling = Labelling.allOutliers(problem);
  for (const [pin, rows] of rowsByLabel(known)) addPinned(labelling, guess, pin, rows);
  const objective = withSceneNoise(guess, labelling);
  alternate(labelling, objective, 2);
  const candidates = candidatesAmongLeftovers(labelling, objective);
  return improve(labelling, objective, candidates, [add, split]);
}

/** A young structure has few rows and few neighbours, and neither may hold it back. */
function spread(
  labelling: Labelling,
  objective: Objective,
  young: Structure,
  rows: Int32Array,
): Labelling {
  labelling.add(young, rows);
  alternate(labelling, { ...withoutNeighbours(objective), entropyWeight: 0 }, 2);
  return alternate(labelling, objective, MOST_ROUNDS);
}

/** The structure that holds most seeds. */
function holderOf(labelling: Labelling, seeds: Int32Array): { label: number; held: number } {
  const counts = labelling.sizes.map(() => 0);
  for (const row of seeds) counts[labelling.labels[row]]++;
  counts[0] = 0;
  const held = Math.max(...counts);
  return { label: counts.indexOf(held), held };
}
