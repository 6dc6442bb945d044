import type { ScaledModel } from "../../../geometry/robust-fit.ts";
import type { Density, Bump } from "../../../kernels/residual-kernel.ts";
import type { PointSet } from "../../../points.ts";
import { INLIER_SCALES } from "../../paper/ikose.ts";
import { OWN, PARALLAX } from "../kinds.ts";
import type { Problem } from "../problem.ts";
import type { Tuning } from "../tuning.ts";
import { effectiveScale, MIN_PARALLAX, type Objective } from "./objective.ts";

/**
 * Each row's gain: the log-likelihood ratio of lying on the structure of these `rows` against being
 * an outlier.
 *
 *   gain = ln t(r; ν, σ) − ln ρ + (1 − c) ln q − c κ  [+ spatial prior] [+ parallax term]
 *
 * t is Student's density of the residual r, with ν degrees of freedom and the effective scale σ. ρ
 * is the outliers' density, c the row's coherence, q the share of isolated rows in the structure,
 * and κ the `outlierClustering`.
 */
export function gainsOf(
  problem: Problem,
  objective: Objective,
  fits: readonly ScaledModel[],
  rows: Int32Array,
): Float32Array {
  const { terms, points, outlierDensity, coherence, kernel } = problem;
  const { parameters } = fits[OWN];

  // An isolated row is only as likely on this structure as isolated rows are frequent in it.
  const ifIsolated = Math.log(isolatedShare(coherence, rows));
  const ifCoherent = -objective.outlierClustering;
  kernel.startGains(
    ifIsolated - Math.log(outlierDensity.near(parameters)),
    ifCoherent - ifIsolated,
  );
  if (objective.spatialPrior > 0) kernel.addBump(spatialPriorOf(points, rows, objective));

  const scale = effectiveScale(fits[OWN], objective);
  const maxResidual = Math.max(objective.maxResidual, 2 * INLIER_SCALES * scale);
  kernel.measure(parameters);
  kernel.addLogDensities(student(terms[OWN].axes, objective.studentDof, scale, maxResidual));
  if (terms.length > 1) addParallax(problem, objective, fits[PARALLAX]);
  return kernel.gains.slice();
}

/** With a pseudo-count of one, so that it is never 0. */
function isolatedShare(coherence: Float32Array, rows: Int32Array): number {
  let isolated = 1;
  for (let i = 0; i < rows.length; i++) isolated += 1 - coherence[rows[i]];
  return isolated / (rows.length + 1);
}

/**
 * A coherent match lies on some surface, so its parallax is scored with the scale that the scene's
 * depth allows; otherwise each depth layer of a static scene would be an object. An isolated match
 * is scored with the object's own, tighter scale. Coherence blends the two.
 */
function addParallax(
  { terms, kernel }: Problem,
  { studentDof, noiseFloors }: Objective,
  { parameters, scale }: ScaledModel,
): void {
  const { model, axes } = terms[PARALLAX];
  const own = Math.hypot(scale, MIN_PARALLAX);
  kernel.measure(parameters, model);
  kernel.addLogDensities(student(axes, studentDof, Math.max(own, noiseFloors[PARALLAX])), 0, 1);
  kernel.addLogDensities(student(axes, studentDof, own), 1, -1);
}

/**
 * The log-density of Student's t with `studentDof` degrees of freedom, in `axes` dimensions. It is
 * truncated at `maxResidual`.
 */
export function student(
  axes: number,
  studentDof: number,
  scale: number,
  maxResidual = Infinity,
): Density {
  const spread = studentDof * scale * scale;
  const shape = knownLogGamma((studentDof + axes) / 2) - knownLogGamma(studentDof / 2);
  const peak = shape - (axes / 2) * Math.log(Math.PI * spread);
  return { peak, slope: (studentDof + axes) / 2, spread, limit: maxResidual * maxResidual };
}

/** A cache: one fit evaluates the same few arguments thousands of times. */
const LOG_GAMMAS = new Map<number, number>();

function knownLogGamma(x: number): number {
  let value = LOG_GAMMAS.get(x);
  if (value === undefined) LOG_GAMMAS.set(x, (value = logGamma(x)));
  return value;
}

/** ln Γ(x) for x > 0, by Stirling's series after a shift. */
function logGamma(x: number): number {
  if (x < 6) return logGamma(x + 1) - Math.log(x);
  return (
    (x - 0.5) * Math.log(x) - x + 0.5 * Math.log(2 * Math.PI) + 1 / (12 * x) - 1 / (360 * x ** 3)
  );
}

/** The squared Mahalanobis distance at which the bump has half its height: just outside the rows. */
const HALF_HEIGHT = 7;

/**
 * A structure's spatial prior: a bump over the ellipse of these rows in the first view. Where two
 * planes meet, residuals cannot tell them apart and the Potts term favours the denser; this prior
 * puts the boundary between them. It levels off, so a distant part of a structure loses a bounded
 * amount.
 */
function spatialPriorOf(
  points: PointSet,
  rows: Int32Array,
  { spatialPrior: height, maxThreshold }: Tuning,
): Bump {
  const count = rows.length;
  // Collinear rows get an ellipse as wide as the largest inlier threshold.
  const minVariance = maxThreshold ** 2;
  const { coordinates, dimension } = points;
  let sumX = 0;
  let sumY = 0;
  let sumXX = 0;
  let sumXY = 0;
  let sumYY = 0;
  for (let i = 0; i < count; i++) {
    const x = coordinates[rows[i] * dimension];
    const y = coordinates[rows[i] * dimension + 1];
    sumX += x;
    sumY += y;
    sumXX += x * x;
    sumXY += x * y;
    sumYY += y * y;
  }
  const x = sumX / count;
  const y = sumY / count;
  const varianceX = sumXX / count - x * x + minVariance;
  const slope = (sumXY / count - x * y) / varianceX;
  const varianceY = sumYY / count - y * y + minVariance - slope * slope * varianceX;
  const across = 1 / Math.sqrt(HALF_HEIGHT * varianceY);
  return [x, y, 1 / Math.sqrt(HALF_HEIGHT * varianceX), -slope * across, across, height];
}
