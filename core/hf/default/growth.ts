import type { Model } from "../../geometry/model.ts";
import { fitRobustly } from "../../geometry/robust-fit.ts";
import { selectRows, type PointSet } from "../../points.ts";
import { rowsByLabel } from "../members.ts";
import { energyOf } from "./energy.ts";
import { expand } from "./expansion.ts";
import { drawHypotheses } from "./hypotheses.ts";
import { improve } from "./improve.ts";
import { Labelling } from "./labelling.ts";
import { Attempts } from "./moves/attempts.ts";
import { typicalScale } from "./noise.ts";
import { finalObjective, searchObjective, type Objective } from "./objective.ts";
import { createProblem, SEARCH_ROWS, type Problem } from "./problem.ts";
import { candidatesAmongOutliers } from "./second-look.ts";
import { settle } from "./settle.ts";
import { refit, structureOf, type Structure } from "./structure.ts";
import { TUNINGS } from "./tunings.ts";

interface Request {
  /** The label that each row has now. */
  readonly known: Int32Array;
  readonly pinned: Int32Array;
  readonly seeds: Int32Array;
}

/** The user has pointed at a structure, so it needs less evidence than in a free fit. */
const DETAIL = 0.5;
/** What each seed on the grown structure is worth, in nats. */
const SEED_REWARD = 3;
/** Seeds may be mostly wrong matches, but a structure that holds fewer than this is not theirs. */
const LEAST_SEED_SHARE = 0.2;
const HYPOTHESES = 400;
/** The heaviest hypotheses among the seeds, each of which is grown to see where it leads. */
const STARTS = 5;
/** Rounds in which a start spreads. Each takes it a few neighbours further. */
const GROWTH_ROUNDS = 10;

/** Lets models of the seeds compete with the known structures, and gives the winner's rows. */
export function growFromSeeds(points: PointSet, model: Model, request: Request): Int32Array {
  const tuning = { ...TUNINGS[model.name], leastSize: model.sampleSize + 1 };
  const problem = { ...createProblem(points, model, tuning, 0), pinned: request.pinned };
  const starts = startsAmong(problem, withNeighbours(problem, request.seeds));
  const guess = searchObjective(tuning, 0, 0, starts[0]?.scale ?? tuning.leastScale);
  const before = withRivals(knownLabelling(problem, guess, request.known), guess);
  const objective = searchObjective(tuning, 0, DETAIL, typicalScale(before) ?? guess.sceneScale);
  settle(before, objective, 1);

  const grown = starts.map(({ rows, ...start }) => {
    const labelling = before.clone();
    const structure = refit(problem, objective, rows, start, 2);
    if (structure) spread(labelling, objective, structure, rows);
    return labelling;
  });
  const [best] = [before, ...grown]
    .map((labelling) => {
      const { held } = holderOf(labelling, request.seeds);
      return { labelling, cost: energyOf(labelling, objective) - SEED_REWARD * held };
    })
    .sort((a, b) => a.cost - b.cost);

  // A young structure may have taken only a patch of what a rival holds.
  const joining = { moves: ["melt", "merge"] as const, candidates: [], attempts: new Attempts() };
  const whole = improve(best.labelling, objective, joining);
  const labelling = settle(whole, finalObjective(objective, whole), 2);
  const { label, held } = holderOf(labelling, request.seeds);
  return held < LEAST_SEED_SHARE * request.seeds.length
    ? new Int32Array()
    : labelling.rowsOf(label);
}

/** The seeds, and as many of their nearest rows as it takes to test a model on them. */
function withNeighbours({ nearest, model }: Problem, seeds: Int32Array): Int32Array {
  const rows = new Set(seeds.subarray(0, SEARCH_ROWS));
  for (let rank = 0; rank < nearest.size && rows.size < 2 * model.sampleSize; rank++) {
    for (const seed of seeds) rows.add(nearest.rows[seed * nearest.size + rank]);
  }
  return Int32Array.from(rows).sort();
}

function startsAmong(
  { points, model, tuning }: Problem,
  rows: Int32Array,
): { parameters: Float64Array; scale: number; rows: Int32Array }[] {
  const local = createProblem(selectRows(points, rows), model, { ...tuning, isCompact: false }, 0);
  return drawHypotheses(local, HYPOTHESES)
    .hypotheses.map(({ band }) => band)
    .filter(({ weight }) => weight > 0)
    .sort((a, b) => b.weight - a.weight)
    .slice(0, STARTS)
    .map((band) => {
      const { parameters, scale, members } = expand(local, band);
      return { parameters, scale, rows: members.map((member) => rows[member]) };
    });
}

function knownLabelling(problem: Problem, objective: Objective, known: Int32Array): Labelling {
  const labelling = Labelling.allOutliers(problem);
  for (const [pin, rows] of rowsByLabel(known)) {
    const own = fitRobustly(
      problem.model,
      selectRows(problem.points, rows.subarray(0, SEARCH_ROWS)),
    );
    if (!own) continue;
    const scale = Math.max(own.scale, problem.tuning.leastScale);
    labelling.add(structureOf(problem, objective, { ...own, scale, pin }, rows), rows);
  }
  return labelling;
}

/**
 * Adds the structures that the labels lack, which would otherwise be swallowed by the growing one.
 * They only compete: none of them is reported unless it holds the seeds.
 */
function withRivals(known: Labelling, objective: Objective): Labelling {
  const candidates = candidatesAmongOutliers(known, objective);
  const search = { moves: ["add", "split"] as const, candidates, attempts: new Attempts() };
  return improve(settle(known, objective, 2), objective, search);
}

/** A young structure has few rows and a small territory, and neither may hold it back. */
function spread(
  labelling: Labelling,
  objective: Objective,
  young: Structure,
  rows: Int32Array,
): void {
  labelling.add(young, rows);
  settle(labelling, { ...objective, smoothness: 0, sizePrior: 0, reach: 0 }, 2);
  settle(labelling, objective, GROWTH_ROUNDS);
}

/** The structure that holds most seeds. */
function holderOf(labelling: Labelling, seeds: Int32Array): { label: number; held: number } {
  const counts = labelling.sizes.map(() => 0);
  for (const row of seeds) counts[labelling.labels[row]]++;
  counts[0] = 0;
  const held = Math.max(...counts);
  return { label: counts.indexOf(held), held };
}
