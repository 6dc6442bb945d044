import type { ModelName } from "../geometry/model-name.ts";
import type { Model } from "../geometry/model.ts";
import { MODELS } from "../geometry/models.ts";
import { withResidualKernels } from "../kernels/residual-kernel.ts";
import type { PointSet } from "../points.ts";
import { canonicalise } from "./canonical-points.ts";
import { energyOf } from "./default/energy/energy.ts";
import { Labelling, NEGLIGIBLE } from "./default/energy/labelling.ts";
import { finalObjective, searchObjective, type Objective } from "./default/energy/objective.ts";
import { withSceneNoise } from "./default/energy/scene.ts";
import { fitStructure, robustStart } from "./default/energy/structure.ts";
import { createProblem, type Problem } from "./default/problem.ts";
import { alternate } from "./default/search/alternation.ts";
import { candidatesOf, candidatesAmongUnexplained } from "./default/search/candidates.ts";
import { improve } from "./default/search/local-search.ts";
import { add } from "./default/search/moves/add.ts";
import { merge } from "./default/search/moves/merge.ts";
import { reassign } from "./default/search/moves/reassign.ts";
import { split } from "./default/search/moves/split.ts";
import { hyperedgesAround, spread } from "./default/search/seeds.ts";
import { TUNINGS } from "./default/tuning.ts";
import { canonicalLocks, type Locks } from "./locks.ts";
import { rowsByLabel } from "./members.ts";

export interface GrowInput {
  readonly points: PointSet;
  readonly model: ModelName;
  readonly labels: Int32Array;
  /** 1 for rows that must keep their labels, unless they are selected. */
  readonly locked: Uint8Array;
  readonly selection: Int32Array;
}

/**
 * The rows of the structure that most of the selection lies on, whether it is new, part of a larger
 * one or already labelled. Outliers in the selection are left out. Empty if the selection lies on
 * no structure.
 */
export function growStructure({ points, model, labels, locked, selection }: GrowInput): Int32Array {
  const canonical = canonicalise(points, 0);
  const { rowOfInput } = canonical;
  if (selection.length === 0 || canonical.points.count <= MODELS[model].sampleSize)
    return new Int32Array();
  const locks = canonicalLocks({ labels, locked }, canonical);
  const seeds = Int32Array.from(new Set(selection.map((input) => rowOfInput[input]))).sort();
  for (const row of seeds) locks.locked[row] = 0;

  const grown = new Set(
    withResidualKernels(() => growFromSeeds(canonical.points, MODELS[model], locks, seeds)),
  );
  return rowOfInput.map((_, input) => input).filter((input) => grown.has(rowOfInput[input]));
}

/** The user has pointed at a structure, so it needs less evidence than in an unguided fit. */
const DETAIL = 0.5;
/** Seeds may be mostly outliers, but the result must hold at least this share of them. */
const MIN_SEED_SHARE = 0.2;

/**
 * Grows models of the seeds in competition with the current structures, and returns the best one's
 * rows.
 */
function growFromSeeds(
  points: PointSet,
  model: Model,
  locks: Locks,
  seeds: Int32Array,
): Int32Array {
  const tuning = { ...TUNINGS[model.name], maxScaleRatio: Infinity };
  const problem = { ...createProblem(points, model, tuning, 0), locks };
  const starts = hyperedgesAround(problem, seeds);
  const guess = searchObjective(problem, 0, starts.at(0)?.scale ?? tuning.minScale);
  const before = competingStructures(problem, guess, locks.labels);
  const objective = withSceneNoise(searchObjective(problem, DETAIL, guess.typicalScale), before);
  alternate(before, objective, 1);

  const grown = candidatesOf(problem, objective, starts).map((start) => {
    const { members } = start.hyperedge;
    const seeded = fitStructure(problem, objective, members, start, { steps: 2 }) ?? start;
    const started = before.clone();
    started.add(seeded, members);
    return spread(started, objective);
  });
  // The selection is evidence too: each seed on the grown structure lowers the cost by a few nats.
  const costOf = (labelling: Labelling): number =>
    energyOf(labelling, objective) - (NEGLIGIBLE / 2) * structureOfSeeds(labelling, seeds).held;
  const best = grown.reduce((a, b) => (costOf(b) < costOf(a) ? b : a), before);

  // The new structure may have taken only part of another that has the same model.
  const whole = improve(best, objective, [], [reassign, merge]);
  const labelling = alternate(whole, finalObjective(withSceneNoise(objective, whole), tuning), 2);
  const { label, held } = structureOfSeeds(labelling, seeds);
  return held < MIN_SEED_SHARE * seeds.length ? new Int32Array() : labelling.rowsOf(label);
}

/**
 * The current structures, and any that the labels lack, whose rows the growing one would otherwise
 * absorb. They only compete: none is reported unless it holds the seeds.
 */
function competingStructures(problem: Problem, guess: Objective, known: Int32Array): Labelling {
  const labelling = Labelling.allOutliers(problem);
  for (const [lockedLabel, rows] of rowsByLabel(known)) {
    const structure = fitStructure(problem, guess, rows, {
      ...robustStart(problem, rows),
      lockedLabel,
    });
    if (structure) labelling.add(structure, rows);
  }
  const objective = withSceneNoise(guess, labelling);
  alternate(labelling, objective, 2);
  const candidates = candidatesAmongUnexplained(labelling, objective);
  return improve(labelling, objective, candidates, [add, split]);
}

/** The structure that holds most seeds. */
function structureOfSeeds(
  labelling: Labelling,
  seeds: Int32Array,
): { label: number; held: number } {
  const counts = labelling.sizes.map(() => 0);
  for (const row of seeds) counts[labelling.labels[row]]++;
  counts[0] = 0;
  const held = Math.max(...counts);
  return { label: counts.indexOf(held), held };
}
