/** What the labelled rows say of the whole scene. This is what spares the user a threshold. */
import { unmodelledDistortion } from "../../../geometry/lens.ts";
import { everyRow } from "../../../geometry/normalisation.ts";
import { fitRobustly, medianScale } from "../../../geometry/robust-fit.ts";
import { cameraTurn, similarity } from "../../../geometry/simple-motions.ts";
import { selectRows } from "../../../points.ts";
import { OWN, PARALLAX } from "../kinds.ts";
import { SAMPLE_ROWS } from "../problem.ts";
import type { Labelling } from "./labelling.ts";
import { LEAST_PARALLAX, type Objective } from "./objective.ts";

/** A wall that is seen from its very side shows great parallax, and is no rougher for that. */
const MOST_RELIEF = 2e-3;
/** A camera whose scene shows less parallax than this only turned, as far as a hand can. */
const TURN_PARALLAX = 9e-4;
/** Depth accounts for at most this parallax, times the root of the rows: few say little of an F. */
const MOST_PARALLAX = 5e-3;

/**
 * The objective with the noise that this labelling shows.
 *
 * The further a camera travels, the more a wall's relief shows, so the misfit that a model is allowed
 * follows the scene's parallax. The parallax that an object is allowed grows with the square of it:
 * before a camera that only turned, whatever shifts has moved, while one that travelled sees any
 * amount of depth.
 */
export function withSceneNoise(objective: Objective, labelling: Labelling): Objective {
  if (labelling.structures.length === 0) return objective;
  const { leastScale, tolerance } = objective;
  const { lens } = labelling.problem;
  const { mean, rootMeanSquare } = parallaxOf(labelling);
  const relief = Math.min(tolerance * mean, MOST_RELIEF);
  const next = {
    ...objective,
    typicalScale: typicalScale(labelling),
    floors: [Math.hypot(leastScale, relief, unmodelledDistortion(lens))],
  };
  if (labelling.problem.terms.length === 1) return next;

  // The first labels may still join a car to its background, and would then excuse that join.
  const dominant = objective.dominantParallax ?? dominantParallax(labelling);
  // Near ground shows that the camera travelled, even if most of the scene is far away.
  const travel =
    objective.dominantParallax === null ? dominant : Math.max(dominant, rootMeanSquare);
  const depth = Math.hypot(
    LEAST_PARALLAX,
    Math.min(MOST_PARALLAX * Math.sqrt(labelling.labels.length), travel ** 2 / TURN_PARALLAX),
  );
  return { ...next, floors: [...next.floors, depth], dominantParallax: dominant };
}

/** The scale of the median inlier's structure. */
function typicalScale({ structures, sizes, labels }: Labelling): number {
  const order = structures
    .map(({ fits }, index) => ({ scale: fits[OWN].scale, size: sizes[index + 1] }))
    .sort((a, b) => a.scale - b.scale);
  let remaining = (labels.length - sizes[0]) / 2;
  return (order.find(({ size }) => (remaining -= size) <= 0) ?? order[0]).scale;
}

/** How far the median inlier lies from the one turn of the camera that explains most of them. */
function dominantParallax({ labels, problem }: Labelling): number {
  const inliers = labels.map((_, row) => row).filter((row) => labels[row] > 0);
  const sample = selectRows(problem.points, inliers.subarray(0, SAMPLE_ROWS));
  return fitRobustly(cameraTurn, sample)?.scale ?? 0;
}

/** How far the inliers lie from what their own structures would show without depth. */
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
 * How far a plane's rows lie from a similarity. Only the part that its own H explains counts, or
 * planes that were merged would excuse their merge.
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
