import type { ScaledModel } from "../../geometry/robust-fit.ts";
import { pairLabels } from "../../match-structures.ts";
import { membersOf } from "../members.ts";
import type { MethodInput, MethodOutput } from "../method.ts";
import type { TracedLabels } from "../trace.ts";
import {
  effectiveScale,
  logPriors,
  MIN_PARALLAX,
  objectiveOf,
  type Objective,
} from "./energy/energy.ts";
import { Labelling } from "./energy/labelling.ts";
import { guessedScene, measureScene } from "./energy/scene.ts";
import { fitStructure } from "./energy/structure.ts";
import { OWN, PARALLAX, createProblem } from "./problem.ts";
import { connectedComponents } from "./neighbourhood.ts";
import { isConnected, TUNINGS } from "./tuning.ts";

/**
 * The coefficients of a logistic regression for "this label is wrong", fitted on the sets that
 * docs/benchmarks.md names. The energy's own posterior is overconfident, because real errors come
 * from what it does not model: a patch that fits a distant plane by chance, or two structures
 * fitted as one.
 */
const LOG_ODDS = {
  /** Of the share of the searches that gave the row another label. */
  dissent: 3,
  /** Of ln(1 + the log-odds of the row's label against all others). */
  lead: -1,
  /** Of ln(1 + the least energy by which a move that would relabel the row was rejected). */
  margin: -0.41,
  /** Of the share of the row's neighbours that have another label. */
  border: 2.5,
  /** Of ln(the size of its structure / the size of its connected component). */
  isolation: 0.45,
  /** Of ln(its structure's scale / the scene's). */
  scaleRatio: 1,
  /** Of ln(1 + r²), with r its residual to the reported model in quarters of `maxThreshold`. */
  residual: 1,
  /** The same, with r its parallax over that of its object. */
  parallax: 0.75,
};

/** Nats. Larger log-odds do not lower the doubt further. */
const MAX_LOG_ODDS = 30;
/** Nats. The margin that is assumed where no search has run. */
const USUAL_MARGIN = 60;

/** For each row, the probability that its label is wrong. `reported` are the models that users get. */
export function doubtOf(
  labelling: Labelling,
  objective: Objective,
  reported: readonly ScaledModel[],
  searches: readonly TracedLabels[],
): Float64Array {
  const leads = labelling.problem.field.labelLogOdds(
    labelling,
    logPriors(labelling, objective),
    objective.smoothness,
  );
  // Points on lines and circles follow the noise model, so there the posterior is calibrated.
  if (!isConnected(labelling.problem.tuning)) return leads.map((lead) => 1 / (1 + Math.exp(lead)));

  const dissent = dissentOf(labelling, searches);
  const logOdds = leads.map(
    (lead, row) =>
      LOG_ODDS.dissent * dissent[row] +
      LOG_ODDS.lead * Math.log1p(Math.min(MAX_LOG_ODDS, Math.max(0, lead))) +
      LOG_ODDS.margin * Math.log1p(labelling.problem.margins[row]) +
      LOG_ODDS.border * otherLabelShare(labelling, row),
  );
  reported.forEach((model, index) =>
    addInlierSigns(labelling, objective, index + 1, model, logOdds),
  );
  return logOdds.map((value) => 1 / (1 + Math.exp(-value)));
}

/** Rows past the searches' sample get the mean of their label. */
function dissentOf({ labels, sizes }: Labelling, searches: readonly TracedLabels[]): Float32Array {
  const dissent = new Float32Array(labels.length);
  const searched = labels.subarray(0, searches.at(0)?.labels.length ?? 0);
  const [sums, counts] = [sizes.map(() => 0), sizes.map(() => 0)];
  for (const label of searched) counts[label] += searches.length;
  for (const search of searches) {
    for (const row of pairLabels(searched, search.labels).differing) {
      dissent[row] += 1 / searches.length;
      sums[labels[row]]++;
    }
  }
  for (let row = searched.length; row < labels.length; row++) {
    dissent[row] = sums[labels[row]] / Math.max(1, counts[labels[row]]);
  }
  return dissent;
}

function otherLabelShare({ labels, problem: { nearest } }: Labelling, row: number): number {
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
  const logScaleRatio = Math.log(
    effectiveScale(fits[OWN].scale, objective) / effectiveScale(objective.noise, objective),
  );
  for (const component of connectedComponents(field, rows)) {
    const isolation = Math.log(rows.length / component.length);
    for (const row of component) {
      logOdds[row] += LOG_ODDS.scaleRatio * logScaleRatio + LOG_ODDS.isolation * isolation;
    }
  }

  const addDistances = (weight: number, squared: ArrayLike<number>, unit: number): void => {
    for (const row of rows) logOdds[row] += weight * Math.log1p(squared[row] / (unit * unit));
  };
  const residuals = new Float64Array(observed.count);
  model.squaredResiduals(observed, reported.parameters, residuals);
  addDistances(LOG_ODDS.residual, residuals, objective.maxThreshold / 4);
  if (terms.length === 1) return;
  const parallaxes = kernel.measure(fits[PARALLAX].parameters, terms[PARALLAX].model);
  addDistances(LOG_ODDS.parallax, parallaxes, Math.hypot(fits[PARALLAX].scale, MIN_PARALLAX));
}

/** Doubts for labels that another method gave, under this method's likelihood. */
export function doubtOfOutput(
  { points, model, settings }: MethodInput,
  { structures, labels }: MethodOutput,
): Float64Array {
  const problem = createProblem(points, model, TUNINGS[model.name], settings.seed);
  problem.margins.fill(USUAL_MARGIN);
  const { minScale } = problem.tuning;
  const guess = guessedScene(problem, minScale);
  const objective = objectiveOf(problem, 0, guess);
  const members = membersOf(labels, structures.length);
  const labelling = Labelling.allOutliers(problem);
  const reported = structures.filter(({ parameters, scale }, index) => {
    const rows = members[index + 1];
    const origin = { fits: [{ parameters, scale: Math.max(scale, minScale) }] };
    const structure =
      rows.length > 0 && fitStructure(problem, objective, rows, origin, { steps: 0 });
    return structure && labelling.add(structure, rows);
  });
  return doubtOf(labelling, objectiveOf(problem, 0, measureScene(labelling, guess)), reported, []);
}
