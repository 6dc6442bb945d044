/**
 * Estimates the scene's noise floors from the labelled rows, so that the user needs no threshold.
 */
import { cameraRotation, similarity } from "../../../geometry/homography.ts";
import { unmodelledDistortion } from "../../../geometry/lens.ts";
import { everyRow } from "../../../geometry/normalisation.ts";
import { fitRobustly, medianScale } from "../../../geometry/robust-fit.ts";
import { selectRows } from "../../../points.ts";
import { OWN, PARALLAX } from "../kinds.ts";
import { SAMPLE_ROWS } from "../problem.ts";
import type { Labelling } from "./labelling.ts";
import { MIN_PARALLAX, type Objective } from "./objective.ts";

/**
 * Caps the allowance for relief: a wall at a grazing angle shows much parallax, but is no rougher.
 */
const MAX_RELIEF = 2e-3;
/** With less parallax than this, a hand-held camera counts as purely rotating. */
const ROTATION_PARALLAX = 9e-4;
/**
 * Caps the parallax floor, times the root of the row count, since few rows constrain an F poorly.
 */
const MAX_PARALLAX = 5e-3;

/**
 * The objective with the noise floors that this labelling implies.
 *
 * A wall's relief shows in proportion to the baseline, so the floor of the residuals follows the
 * scene's parallax. The floor of an object's parallax grows with its square: under pure rotation
 * any residual flow is object motion, whereas under translation depth can explain any amount.
 */
export function withSceneNoise(objective: Objective, labelling: Labelling): Objective {
  if (labelling.structures.length === 0) return objective;
  const { minScale, reliefTolerance } = objective;
  const { lens } = labelling.problem;
  const { mean, rootMeanSquare } = parallaxOf(labelling);
  const relief = Math.min(reliefTolerance * mean, MAX_RELIEF);
  const next = {
    ...objective,
    typicalScale: typicalScale(labelling),
    noiseFloors: [Math.hypot(minScale, relief, unmodelledDistortion(lens))],
  };
  if (labelling.problem.terms.length === 1) return next;

  // Estimated once: labels that join a car to its background would raise the floor and keep that
  // join.
  const dominant = objective.dominantParallax ?? dominantParallax(labelling);
  // Near ground reveals translation, even if most of the scene is far away.
  const translationParallax =
    objective.dominantParallax === null ? dominant : Math.max(dominant, rootMeanSquare);
  const depth = Math.hypot(
    MIN_PARALLAX,
    Math.min(
      MAX_PARALLAX * Math.sqrt(labelling.labels.length),
      translationParallax ** 2 / ROTATION_PARALLAX,
    ),
  );
  return { ...next, noiseFloors: [...next.noiseFloors, depth], dominantParallax: dominant };
}

/** The scale of the median inlier's structure. */
function typicalScale({ structures, sizes, labels }: Labelling): number {
  const order = structures
    .map(({ fits }, index) => ({ scale: fits[OWN].scale, size: sizes[index + 1] }))
    .sort((a, b) => a.scale - b.scale);
  let remaining = (labels.length - sizes[0]) / 2;
  return (order.find(({ size }) => (remaining -= size) <= 0) ?? order[0]).scale;
}

/** The median inlier's residual to the one camera rotation that explains most inliers. */
function dominantParallax({ labels, problem }: Labelling): number {
  const inliers = labels.map((_, row) => row).filter((row) => labels[row] > 0);
  const sample = selectRows(problem.points, inliers.subarray(0, SAMPLE_ROWS));
  return fitRobustly(cameraRotation, sample)?.scale ?? 0;
}

/** The parallax of the inliers within their own structures. */
function parallaxOf(labelling: Labelling): { mean: number; rootMeanSquare: number } {
  const { structures, sizes, labels, problem } = labelling;
  let mean = 0;
  let meanSquare = 0;
  for (let label = 1; label <= structures.length && problem.points.dimension === 4; label++) {
    const { fits } = labelling.structure(label);
    const own = fits.at(PARALLAX)?.scale ?? explainedParallax(labelling, label);
    const share = sizes[label] / Math.max(1, labels.length - sizes[0]);
    mean += share * own;
    meanSquare += share * own * own;
  }
  return { mean, rootMeanSquare: Math.sqrt(meanSquare) };
}

/**
 * The residual of a plane's rows to a similarity. Only the part that its own H explains counts, or
 * wrongly merged planes would raise the floor that lets them stay merged.
 */
function explainedParallax(labelling: Labelling, label: number): number {
  const own = selectRows(labelling.problem.points, labelling.rowsOf(label, SAMPLE_ROWS));
  const flat = similarity.solveWeighted(own, everyRow(own.count), null);
  if (!flat) return 0;
  const squared = new Float64Array(own.count);
  similarity.squaredResiduals(own, flat, squared);
  const { scale } = labelling.structure(label).fits[OWN];
  return Math.sqrt(Math.max(0, medianScale(similarity, 4, squared) ** 2 - scale ** 2));
}
