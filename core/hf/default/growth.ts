import type { Model } from "../../geometry/model.ts";
import type { PointSet } from "../../points.ts";
import type { Locks } from "../locks.ts";
import { rowsByLabel } from "../members.ts";
import { energyOf } from "./energy/energy.ts";
import { Labelling, NEGLIGIBLE } from "./energy/labelling.ts";
import { finalObjective, searchObjective, type Objective } from "./energy/objective.ts";
import { withSceneNoise } from "./energy/scene.ts";
import { fitStructure, robustOrigin } from "./energy/structure.ts";
import { createProblem, type Problem } from "./problem.ts";
import { alternate } from "./search/alternation.ts";
import { candidatesOf } from "./search/candidates.ts";
import { candidatesAmongLeftovers } from "./search/leftovers.ts";
import { improve } from "./search/local-search.ts";
import { add } from "./search/moves/add.ts";
import { merge } from "./search/moves/merge.ts";
import { reassign } from "./search/moves/reassign.ts";
import { split } from "./search/moves/split.ts";
import { hyperedgesAround, spread } from "./search/seeds.ts";
import { TUNINGS } from "./tuning.ts";

/** The user has pointed at a structure, so it needs less evidence than in a free fit. */
const DETAIL = 0.5;
/** Seeds may be mostly wrong matches, but a structure that holds fewer than this is not theirs. */
const LEAST_SEED_SHARE = 0.2;

/** Lets models of the seeds compete with the known structures, and gives the winner's rows. */
export function growFromSeeds(
  points: PointSet,
  model: Model,
  locks: Locks,
  seeds: Int32Array,
): Int32Array {
  const tuning = { ...TUNINGS[model.name], looseness: Infinity };
  const problem = { ...createProblem(points, model, tuning, 0), locks };
  const starts = hyperedgesAround(problem, seeds);
  const guess = searchObjective(problem, 0, starts.at(0)?.scale ?? tuning.leastScale);
  const before = knownAndRivals(problem, guess, locks.labels);
  const objective = withSceneNoise(searchObjective(problem, DETAIL, guess.typicalScale), before);
  alternate(before, objective, 1);

  const grown = candidatesOf(problem, objective, starts).map((start) => {
    const { members } = start.hyperedge;
    const young = fitStructure(problem, objective, members, start, { steps: 2 }) ?? start;
    const started = before.clone();
    started.add(young, members);
    return spread(started, objective);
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

/**
 * The known structures, and those that the labels lack, which would otherwise be swallowed by the
 * growing one. These only compete: none of them is reported unless it holds the seeds.
 */
function knownAndRivals(problem: Problem, guess: Objective, known: Int32Array): Labelling {
  const labelling = Labelling.allOutliers(problem);
  for (const [lockedLabel, rows] of rowsByLabel(known)) {
    const structure = fitStructure(problem, guess, rows, {
      ...robustOrigin(problem, rows),
      lockedLabel,
    });
    if (structure) labelling.add(structure, rows);
  }
  const objective = withSceneNoise(guess, labelling);
  alternate(labelling, objective, 2);
  const candidates = candidatesAmongLeftovers(labelling, objective);
  return improve(labelling, objective, candidates, [add, split]);
}

/** The structure that holds most seeds. */
function holderOf(labelling: Labelling, seeds: Int32Array): { label: number; held: number } {
  const counts = labelling.sizes.map(() => 0);
  for (const row of seeds) counts[labelling.labels[row]]++;
  counts[0] = 0;
  const held = Math.max(...counts);
  return { label: counts.indexOf(held), held };
}
