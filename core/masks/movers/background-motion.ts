/**
 * How the still scene moves. It is taken to be what the photos show near their borders: a dominant
 * plane, plus parallax along epipolar lines (Irani and Anandan, PAMI 1998). All lengths are in cells.
 */
import { fundamental } from "../../geometry/fundamental.ts";
import { homography } from "../../geometry/homography.ts";
import { type Matrix3, multiply } from "../../geometry/matrix3.ts";
import type { Model } from "../../geometry/model.ts";
import { cross, crossMatrix, unit, type Vector as Homogeneous } from "../../geometry/rotation.ts";
import { IDENTITY } from "../../geometry/simplest-motion.ts";
import { transfer } from "../../geometry/two-view.ts";
import { type PointSet, pointSet, sampleOf } from "../../points.ts";
import { Random } from "../../random.ts";
import type { Vector } from "./vectors.ts";

export interface BackgroundMotion {
  /** From the first photo to the second. */
  readonly plane: readonly number[];
  readonly fundamental: readonly number[];
  /** Whether the camera is fixed. */
  readonly isStill: boolean;
}

/** Enough for stable models, and the fewest that make a background. */
const [MAX_SAMPLES, MIN_SAMPLES] = [700, 30];

/** The residual at which a vector counts half for the plane, and for F or a fixed camera. */
const [PLANE_SCALE, FINE_SCALE] = [0.5, 0.25];

/** A road has less texture than the traffic on it, so vectors that do not move count this much more. */
const STILL_PRIOR = 2;

const [EPIPOLE_SAMPLES, REWEIGHTINGS] = [40, 5];

/** Only vectors of more than this weight propose epipoles, so that a mover in the middle does not. */
const PERIPHERAL_WEIGHT = 0.3;

interface Sample {
  readonly vectors: readonly Vector[];
  readonly points: PointSet;
  readonly squared: Float64Array;
}

/** `planes` and `fundamentals` are hypotheses. Null if there are too few vectors. */
export function fitBackgroundMotion(
  all: readonly Vector[],
  planes: readonly Matrix3[],
  fundamentals: readonly Matrix3[],
): BackgroundMotion | null {
  const corners = all.filter(({ isCorner }) => isCorner);
  const vectors = sampleOf(corners, MAX_SAMPLES);
  if (vectors.length < MIN_SAMPLES) return null;
  const points = pointSet(Float64Array.from(vectors.flatMap(({ x, y, u, v }) => [x, y, u, v])), 4);
  const sample = { vectors, points, squared: new Float64Array(points.count) };

  const still = Float64Array.from(IDENTITY);
  const moving = bestOf(sample, homography, [...planes, still], PLANE_SCALE);
  const isStill =
    STILL_PRIOR * support(sample, homography, still, FINE_SCALE) >
    support(sample, homography, moving, FINE_SCALE);
  const plane = isStill ? reweighted(sample, homography, still, FINE_SCALE) : moving;
  const f = bestOf(
    sample,
    fundamental,
    [...fundamentals, ...throughPlane(sample, plane)],
    FINE_SCALE,
  );
  return { plane: Array.from(plane), fundamental: Array.from(f), isStill };
}

function support(
  { vectors, points, squared }: Sample,
  model: Model,
  parameters: Float64Array,
  scale: number,
): number {
  model.squaredResiduals(points, parameters, squared);
  let sum = 0;
  for (let i = 0; i < points.count; i++) sum += vectors[i].weight / (1 + squared[i] / scale ** 2);
  return sum || 0;
}

/** Reweighted least squares with Geman and McClure's weights. */
function reweighted(
  { vectors, points, squared }: Sample,
  model: Model,
  start: Float64Array,
  scale: number,
): Float64Array {
  const { count } = points;
  const members = {
    rows: Int32Array.from(vectors.keys()),
    weights: new Float64Array(count),
    count,
  };
  let parameters = start;
  for (let round = 0; round < REWEIGHTINGS; round++) {
    model.squaredResiduals(points, parameters, squared);
    for (let i = 0; i < count; i++)
      members.weights[i] = vectors[i].weight / (1 + squared[i] / scale ** 2) ** 2;
    parameters = model.solveWeighted(points, members, parameters) ?? parameters;
  }
  return parameters;
}

/** Refines the three hypotheses with the most support, and gives the best. */
function bestOf(
  sample: Sample,
  model: Model,
  hypotheses: readonly Matrix3[],
  scale: number,
): Float64Array {
  const ranked = (all: readonly Float64Array[]): Float64Array[] =>
    all
      .map((parameters) => ({ parameters, support: support(sample, model, parameters, scale) }))
      .sort((a, b) => b.support - a.support)
      .map(({ parameters }) => parameters);
  const starts = ranked(hypotheses.map((each) => Float64Array.from(each))).slice(0, 3);
  return ranked(starts.map((start) => reweighted(sample, model, start, scale)))[0];
}

/** Fs of the form [e]× H. The parallax of two vectors off the plane meets in the epipole e. */
function throughPlane({ vectors, points, squared }: Sample, plane: Float64Array): number[][] {
  homography.squaredResiduals(points, plane, squared);
  const lines = vectors
    .filter(({ weight }, i) => squared[i] > PLANE_SCALE ** 2 && weight > PERIPHERAL_WEIGHT)
    .map(({ x, y, u, v }) => cross([...transfer(plane, x, y), 1], [u, v, 1]));
  const random = new Random(0);
  const line = (): Homogeneous => lines[random.below(lines.length)];
  const drawn = Array.from({ length: lines.length > 1 ? EPIPOLE_SAMPLES : 0 }, () =>
    cross(line(), line()),
  );
  const sideways: Homogeneous[] = [
    [1, 0, 0],
    [0, 1, 0],
  ];
  return [...sideways, ...drawn].map((epipole) => multiply(crossMatrix(unit(epipole)), plane));
}
