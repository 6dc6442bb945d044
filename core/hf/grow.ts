import type { ModelName } from "../geometry/model-name.ts";
import type { Model } from "../geometry/model.ts";
import { MODELS } from "../geometry/models.ts";
import { withResidualKernels } from "../kernels/residual-kernel.ts";
import type { PointSet } from "../points.ts";
import { canonicalise } from "./canonical-points.ts";
import { energyOf, objectiveOf, type Scene } from "./default/energy/energy.ts";
import { Labelling, NEGLIGIBLE } from "./default/energy/labelling.ts";
import { guessedScene, measureScene } from "./default/energy/scene.ts";
import { fitStructure, robustStart } from "./default/energy/structure.ts";
import { createProblem, type Problem } from "./default/problem.ts";
import { alternate } from "./default/search/descent.ts";
import { candidatesOf } from "./default/search/candidates.ts";
import { LocalSearch } from "./default/search/local-search.ts";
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
  const tuning = { ...TUNINGS[model.name], roughness: 0 };
  const problem = { ...createProblem(points, model, tuning, 0), locks };
  const starts = hyperedgesAround(problem, seeds);
  const guess = guessedScene(problem, starts.at(0)?.scale ?? tuning.minScale);
  const before = competingStructures(problem, guess, locks.labels);
  const objective = objectiveOf(problem, DETAIL, measureScene(before, guess));
  alternate(before, objective);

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
  const { labelling } = new LocalSearch(best, objective).improve(["reassign", "merge"]);
  const { label, held } = structureOfSeeds(labelling, seeds);
  return held < MIN_SEED_SHARE * seeds.length ? new Int32Array() : labelling.rowsOf(label);
}

/**
 * The current structures, and any that the labels lack, whose rows the growing one would otherwise
 * absorb. They only compete: none is reported unless it holds the seeds.
 */
function competingStructures(problem: Problem, guess: Scene, known: Int32Array): Labelling {
  const rough = objectiveOf(problem, 0, guess);
  const labelling = Labelling.allOutliers(problem);
  for (const [lockedLabel, rows] of rowsByLabel(known)) {
    const structure = fitStructure(problem, rough, rows, {
      ...robustStart(problem, rows),
      lockedLabel,
    });
    if (structure) labelling.add(structure, rows);
  }
  const objective = objectiveOf(problem, 0, measureScene(labelling, guess, true));
  alternate(labelling, objective, 2);
  return new LocalSearch(labelling, objective).complete(["add", "split"]).labelling;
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
