import type { ScaledModel } from "../../geometry/robust-fit.ts";
import { membersOf } from "../members.ts";
import type { MethodInput, MethodOutput } from "../method.ts";
import { logPriors } from "./energy/energy.ts";
import { Labelling } from "./energy/labelling.ts";
import {
  judgedScale,
  LEAST_PARALLAX,
  sceneScale,
  searchObjective,
  type Objective,
} from "./energy/objective.ts";
import { withSceneNoise } from "./energy/scene.ts";
import { fitStructure } from "./energy/structure.ts";
import { OWN, PARALLAX } from "./kinds.ts";
import { islands } from "./islands.ts";
import { createProblem } from "./problem.ts";
import { isCompact, TUNINGS } from "./tuning.ts";

/**
 * A logistic regression of "this label is wrong", fitted on the sets that docs/benchmarks.md names.
 * The energy's own odds are far too sure, since real errors come from what it leaves out: a patch that
 * fits a distant plane by chance, or a loose structure that is really two.
 */
const LOG_ODDS = {
  /** Times the logarithm of 1 + the nats by which the row's label leads all others. */
  lead: -1,
  /** The same for the nats by which the search refused to relabel the row together with others. */
  margin: -0.41,
  /** Times the share of the row's neighbours that have another label. */
  border: 2.5,
  /** Times the logarithm of how many times larger the row's structure is than the row's island. */
  isolation: 0.45,
  /** Times the logarithm of how many times its structure's scale exceeds the scene's. */
  looseness: 1,
  /** Times the logarithm of 1 + its squared distance from the reported model, in quarters of a band. */
  residual: 0.75,
  /** The same for its parallax, in units of its object's. */
  parallax: 0.75,
};

/** Past this lead, in nats, a label is as safe as the energy can make it. */
const SAFE_LEAD = 30;
/** Stands in where no search has tried to change the labels. */
const USUAL_MARGIN = 60;

/** For each row, the probability that its label is wrong. `reported` are the models that users get. */
export function doubtOf(
  labelling: Labelling,
  objective: Objective,
  reported: readonly ScaledModel[],
): Float64Array {
  const leads = labelling.problem.field.leads(
    labelling,
    logPriors(labelling, objective),
    objective,
  );
  // Points on curves follow the model, so there its odds hold as they are.
  if (!isCompact(labelling.problem.tuning)) return leads.map((lead) => 1 / (1 + Math.exp(lead)));

  const logOdds = leads.map(
    (lead, row) =>
      LOG_ODDS.lead * Math.log1p(Math.min(SAFE_LEAD, Math.max(0, lead))) +
      LOG_ODDS.margin * Math.log1p(labelling.problem.margins[row]) +
      LOG_ODDS.border * foreignShare(labelling, row),
  );
  reported.forEach((model, index) =>
    addInlierSigns(labelling, objective, index + 1, model, logOdds),
  );
  return logOdds.map((value) => 1 / (1 + Math.exp(-value)));
}

function foreignShare({ labels, problem: { nearest } }: Labelling, row: number): number {
  let foreign = 0;
  for (let at = row * nearest.size; at < (row + 1) * nearest.size; at++) {
    if (labels[nearest.rows[at]] !== labels[row]) foreign++;
  }
  return foreign / nearest.size;
}

function addInlierSigns(
  labelling: Labelling,
  objective: Objective,
  label: number,
  reported: ScaledModel,
  logOdds: Float64Array,
): void {
  const { kernel, field, terms, model, observed } = labelling.problem;
  const { fits } = labelling.structure(label);
  const rows = labelling.rowsOf(label);
  const looseness = Math.log(judgedScale(fits[OWN], objective) / sceneScale(objective));
  for (const island of islands(field, rows)) {
    const isolation = Math.log(rows.length / island.length);
    for (const row of island) {
      logOdds[row] += LOG_ODDS.looseness * looseness + LOG_ODDS.isolation * isolation;
    }
  }

  const addDistances = (weight: number, squared: ArrayLike<number>, unit: number): void => {
    for (const row of rows) logOdds[row] += weight * Math.log1p(squared[row] / (unit * unit));
  };
  const residuals = new Float64Array(observed.count);
  model.squaredResiduals(observed, reported.parameters, residuals);
  addDistances(LOG_ODDS.residual, residuals, objective.widestBand / 4);
  if (terms.length === 1) return;
  const parallaxes = kernel.measure(fits[PARALLAX].parameters, terms[PARALLAX].model);
  addDistances(LOG_ODDS.parallax, parallaxes, Math.hypot(fits[PARALLAX].scale, LEAST_PARALLAX));
}

/** Doubts for labels that another method gave, under this method's likelihood. */
export function doubtOfOutput(
  { points, model, settings }: MethodInput,
  { structures, labels }: MethodOutput,
): Float64Array {
  const problem = createProblem(points, model, TUNINGS[model.name], settings.seed);
  problem.margins.fill(USUAL_MARGIN);
  const { leastScale } = problem.tuning;
  const objective = searchObjective(problem, 0, leastScale);
  const members = membersOf(labels, structures.length);
  const labelling = Labelling.allOutliers(problem);
  const reported = structures.filter(({ parameters, scale }, index) => {
    const rows = members[index + 1];
    const origin = { fits: [{ parameters, scale: Math.max(scale, leastScale) }] };
    const structure =
      rows.length > 0 && fitStructure(problem, objective, rows, origin, { steps: 0 });
    return structure && labelling.add(structure, rows);
  });
  return doubtOf(labelling, withSceneNoise(objective, labelling), reported);
}
