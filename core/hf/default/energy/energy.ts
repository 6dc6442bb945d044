/**
 * The one energy that a fit minimises: the negative log-posterior of a Markov random field, in nats
 * (compare Delong, Osokin, Isack and Boykov, IJCV 2012). docs/method.md explains each term.
 *
 *   E = −Σᵢ (gainᵢ(lᵢ) + ln prior(lᵢ)) + smoothness · Σᵢⱼ wᵢⱼ [lᵢ ≠ lⱼ] + Σₖ cost(k) + cost(lens)
 *
 * lᵢ is row i's label, wᵢⱼ an edge's weight in the neighbour graph, and k runs over the structures.
 * With every row an outlier, it is 0.
 */
import { lensCost, PINHOLE } from "../../../geometry/lens.ts";
import type { ScaledModel } from "../../../geometry/robust-fit.ts";
import { INLIER_SCALES } from "../../paper/ikose.ts";
import { DEGREE, OWN, PARALLAX, type Problem } from "../problem.ts";
import { isConnected, type Tuning } from "../tuning.ts";
import { bumpOver, student } from "./densities.ts";
import { NEGLIGIBLE, type Labelling } from "./labelling.ts";
import type { Structure } from "./structure.ts";

/** What is measured of a scene before the search, in place of a threshold from the user. */
export interface Scene {
  /** The scale of the typical structure. It is the prior for each structure's scale. */
  readonly noise: number;
  /** For each of the problem's terms, the level below which residuals never split a structure. */
  readonly floors: readonly number[];
}

/** All the constants of one fit's energy. */
export interface Objective extends Tuning, Scene {
  /** The most rows that a model is fitted to. */
  readonly fitRows: number;
}

/** The residual that a rolling shutter and hand shake leave under pure rotation. */
export const MIN_PARALLAX = 3.5e-4;
/** The scene's noise counts for a structure's scale as much as this many residuals do. */
export const SCALE_PRIOR = 4;
/** While structures are compared, more rows than this would cost time and change no decision. */
const FIT_ROWS = 600;
/** The factor by which either end of the "fewer ↔ more" setting scales the cost of a split. */
const DETAIL_FACTOR = 3;
/** With this many rows past a minimal sample, the label cost doubles: tiny structures overfit most. */
const FEW_ROWS = 4;
/** A structure is rough from this multiple of the scene's scale, and never below this share of `maxThreshold`. */
const ROUGH_RATIO = 1.7;
const ROUGH_SHARE = 1 / 12;
/** Nats. The label cost of a lens. Without it, a false one could bend two close planes into one. */
const LENS_COST = 25;
/** The parallax from which a small object counts as deep. */
const DEEP = 0.019;
/** A structure with this share of the correct matches is not small, so it may be interleaved. */
const LARGE_SHARE = 0.7;

export function objectiveOf({ tuning }: Problem, detail: number, scene: Scene): Objective {
  // Curves have no Potts term against chance fits, so their cost may vary less.
  const factor = DETAIL_FACTOR ** (isConnected(tuning) ? -detail : -detail / 2);
  return {
    ...tuning,
    ...scene,
    fitRows: FIT_ROWS,
    labelCost: factor * tuning.labelCost,
    entropyWeight: tuning.entropyWeight * (isConnected(tuning) ? factor : 1),
    roughness: tuning.roughness * Math.min(1, factor) ** 2,
  };
}

export function energyOf(labelling: Labelling, objective: Objective): number {
  const { problem, sizes, cut } = labelling;
  const priors = logPriors(labelling, objective);
  let energy = objective.smoothness * cut - sizes[0] * priors[0];
  if (problem.lens !== PINHOLE) energy += LENS_COST + lensCost(problem.lens);
  for (let label = 1; label < sizes.length; label++) {
    energy += costOf(labelling, objective, label) - sizes[label] * priors[label];
  }
  energy = problem.field.subtractGains(labelling, energy) + interleavingCost(labelling, objective);
  return isConnected(objective) ? energy : energy - ambiguity(labelling, priors);
}

/**
 * Each row's gain: the log-likelihood ratio of lying on the structure of these `rows` against being
 * an outlier. The structure has `size` rows in all.
 *
 *   gain = ln t(r; ν, σ) − ln ρ + (1 − c) ln q − c κ + agreement − shape cost
 *          [+ spatial prior] [+ parallax term]
 *
 * t is Student's density of the residual r, ρ the outliers' density, c the row's coherence, q the
 * share of isolated rows in the structure, and κ the `outlierClustering`.
 */
export function gainsOf(
  problem: Problem,
  objective: Objective,
  { fits, isImposed }: Pick<Structure, "fits" | "isImposed">,
  rows: Int32Array,
  size: number,
): Float32Array {
  const { terms, points, outlierDensity, coherence, kernel } = problem;
  const { studentDof, spatialPrior, floors } = objective;
  const { parameters } = fits[OWN];

  const ifIsolated = Math.log(isolatedShare(coherence, rows));
  const shape = isImposed ? 0 : shapeCost(problem, objective, fits, size);
  const cost = Math.log(outlierDensity.near(parameters)) + shape;
  kernel.startGains(ifIsolated - cost, -objective.outlierClustering - ifIsolated);
  // Where two planes meet, residuals cannot tell them apart. This puts the border between them.
  if (spatialPrior > 0)
    kernel.addBump(bumpOver(points, rows, spatialPrior, objective.maxThreshold));

  const scale = effectiveScale(fits[OWN].scale, objective);
  const maxResidual = Math.max(objective.maxResidual, 2 * INLIER_SCALES * scale);
  kernel.measure(parameters);
  kernel.addLogDensities(
    student(terms[OWN].axes, studentDof, scale, { floor: floors[OWN], maxResidual }),
  );
  if (terms.length > PARALLAX) addParallax(problem, objective, fits[PARALLAX]);
  return kernel.gains.slice();
}

/** A scale with the noise floor added in quadrature, as the likelihood has it. */
export function effectiveScale(scale: number, { floors }: Scene): number {
  return Math.hypot(scale, floors[OWN]);
}

/** With a pseudo-count of one, so that it is never 0. */
function isolatedShare(coherence: Float32Array, rows: Int32Array): number {
  let isolated = 1;
  for (let i = 0; i < rows.length; i++) isolated += 1 - coherence[rows[i]];
  return isolated / (rows.length + 1);
}

/**
 * What each row pays for an unlikely structure: one far rougher than the scene, or one that has much
 * parallax although it is not most of the scene. An F through several slipped patterns is such a one.
 */
function shapeCost(
  problem: Problem,
  objective: Objective,
  fits: readonly ScaledModel[],
  size: number,
): number {
  const rough = Math.hypot(
    ROUGH_RATIO * effectiveScale(objective.noise, objective),
    ROUGH_SHARE * objective.maxThreshold,
  );
  const parallax = fits.at(PARALLAX)?.scale ?? 0;
  return (
    objective.roughness * Math.log1p((fits[OWN].scale / rough) ** 4) +
    (objective.depth * smallness(problem, size) * Math.log1p((parallax / DEEP) ** 2)) / 2
  );
}

/** From 1 for a tiny structure to 0 for one that holds all the correct matches. */
function smallness({ coherentCount }: Problem, size: number): number {
  return Math.max(0, 1 - size / coherentCount) ** 3;
}

/**
 * A coherent match lies on some surface, so its parallax is scored with the scale that the scene's
 * depth allows; otherwise each depth layer of a static scene would be an object. An isolated match
 * is scored with the object's own, tighter scale. Coherence blends the two.
 */
function addParallax(
  { terms, kernel }: Problem,
  { studentDof, floors }: Objective,
  { parameters, scale }: ScaledModel,
): void {
  const { model, axes } = terms[PARALLAX];
  const own = Math.hypot(scale, MIN_PARALLAX);
  kernel.measure(parameters, model);
  kernel.addLogDensities(student(axes, studentDof, Math.max(own, floors[PARALLAX])), 0, 1);
  kernel.addLogDensities(student(axes, studentDof, own), 1, -1);
}

/**
 * The log-probability of each label before a row's residuals and neighbours are seen: of being an
 * inlier, then of being in the largest structure or not, and last of being in this one of the others.
 */
export function logPriors(labelling: Labelling, objective: Objective): number[] {
  const { sizes, labels, problem } = labelling;
  const { entropyWeight, minorEntropy } = objective;
  const total = labels.length + 1;
  const inliers = total - sizes[0];
  const largest = sizes.indexOf(Math.max(...sizes.slice(1)), 1);
  const others = inliers - sizes[largest];
  return sizes.map((size, label) => {
    if (label === 0) return Math.log((size + 1) / total);
    const logShare =
      label === largest
        ? Math.log((size + 1) / inliers)
        : Math.log(others / inliers) + minorEntropy * Math.log((size + 1) / others);
    const most = labelling.structure(label).isImposed ? problem.tuning.entropyWeight : Infinity;
    return Math.log(inliers / total) + Math.min(entropyWeight, most) * logShare;
  });
}

/** The label cost, and the prior on the structure's scale. */
function costOf(labelling: Labelling, objective: Objective, label: number): number {
  const { model, terms } = labelling.problem;
  const { fits, isImposed } = labelling.structure(label);
  const { scale } = fits[OWN];
  const ratio = effectiveScale(scale, objective) / effectiveScale(objective.noise, objective);
  // A minimal sample fits at any scale, so its residuals are no evidence of a small one.
  const weight = SCALE_PRIOR - terms[OWN].axes * model.sampleSize;
  const scaleCost = weight * Math.log(ratio) + (SCALE_PRIOR * (1 / ratio ** 2 - 1)) / 2;
  const size = Math.max(1, labelling.sizes[label]);
  const labelCost = objective.labelCost * (1 + FEW_ROWS / Math.max(1, size - model.sampleSize));
  return (isImposed ? 0 : labelCost) + scaleCost;
}

/**
 * Each row of a small structure pays for the share of its neighbours in the views that belong to
 * others, cubed. A real object has under a quarter of such neighbours, on its boundary; a pattern
 * matched one period off has half or more.
 */
function interleavingCost(labelling: Labelling, { interleaving }: Objective): number {
  const { problem, sizes } = labelling;
  if (interleaving === 0 || sizes.length < 3) return 0;
  const overlaps = problem.field.overlaps(labelling, LARGE_SHARE * problem.coherentCount);
  let cost = 0;
  for (let label = 1; label < sizes.length; label++) {
    const size = Math.max(1, sizes[label]);
    cost += size * smallness(problem, size) ** 2 * (overlaps[label] / (2 * DEGREE * size)) ** 3;
  }
  return interleaving * cost;
}

/**
 * The log-likelihood gained by marginalising each row's label instead of choosing it. A faint curve
 * among dense outliers wins few rows outright, yet makes many more likely.
 */
function ambiguity({ labels, structures }: Labelling, priors: readonly number[]): number {
  let total = 0;
  for (let row = 0; row < labels.length; row++) {
    const own = priors[labels[row]] + (labels[row] && structures[labels[row] - 1].gains[row]);
    let odds = 0;
    for (let label = 0; label < priors.length; label++) {
      const score = priors[label] + (label && structures[label - 1].gains[row]) - own;
      if (score > -NEGLIGIBLE) odds += Math.exp(Math.min(score, NEGLIGIBLE));
    }
    if (odds > 1) total += Math.log(odds);
  }
  return total;
}
