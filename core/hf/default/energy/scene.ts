/** Measures a scene's noise and its floors on a labelling, so that the user needs no threshold. */
import { similarity } from "../../../geometry/homography.ts";
import { unmodelledDistortion } from "../../../geometry/lens.ts";
import type { Model } from "../../../geometry/model.ts";
import { everyRow } from "../../../geometry/normalisation.ts";
import { fitRobustly, medianScale } from "../../../geometry/robust-fit.ts";
import { selectRows } from "../../../points.ts";
import { OWN, PARALLAX, SAMPLE_ROWS, type Problem } from "../problem.ts";
import { MIN_PARALLAX, type Scene } from "./energy.ts";
import type { Labelling } from "./labelling.ts";

/** Caps the allowance for relief: a wall at a grazing angle shows much parallax, but is no rougher. */
const MAX_RELIEF = 2e-3;
/** With less parallax than this, a hand-held camera counts as purely rotating. */
const ROTATION_PARALLAX = 9e-4;
/** Caps the parallax floor, times the root of the row count, since few rows constrain an F poorly. */
const MAX_PARALLAX = 7e-3;

/** What is assumed of a scene before any row has a label. */
export function guessedScene({ terms, tuning }: Problem, noise: number): Scene {
  return { noise, floors: terms.map(() => tuning.minScale) };
}

/**
 * A wall's relief shows in proportion to the baseline, so the floor of the residuals follows the
 * structures' parallax. The floor of an object's parallax grows with its square: under pure
 * rotation any residual flow is object motion, whereas under translation depth can explain any amount.
 *
 * @param isRough Whether the labels precede any search. They may then join a car to its background,
 * and the parallax of that union would raise the floor that keeps it joined.
 */
export function measureScene(labelling: Labelling, before: Scene, isRough = false): Scene {
  const { structures, problem, labels } = labelling;
  if (structures.length === 0) return before;
  const { minScale, reliefTolerance, parallaxModel } = problem.tuning;
  const parallaxOf = (label: number): number =>
    labelling.structure(label).fits.at(PARALLAX)?.scale ?? explainedParallax(labelling, label);
  const tolerance = reliefTolerance + unmodelledDistortion(problem.lens);
  const relief = tolerance && tolerance * meanOverInliers(labelling, parallaxOf);
  const floor = Math.hypot(minScale, Math.min(relief, MAX_RELIEF));
  const noise = typicalScale(labelling);
  if (!parallaxModel) return { noise, floors: [floor] };

  // Near ground reveals translation, even if most of the scene is far away.
  const parallax = Math.max(
    dominantParallax(labelling, parallaxModel),
    isRough ? 0 : Math.sqrt(meanOverInliers(labelling, (label) => parallaxOf(label) ** 2)),
  );
  const depth = Math.min(
    MAX_PARALLAX * Math.sqrt(labels.length),
    parallax ** 2 / ROTATION_PARALLAX,
  );
  return { noise, floors: [floor, Math.hypot(MIN_PARALLAX, depth)] };
}

function meanOverInliers({ sizes, labels }: Labelling, valueOf: (label: number) => number): number {
  const sum = sizes.reduce((total, size, label) => total + (label && size * valueOf(label)), 0);
  return sum / Math.max(1, labels.length - sizes[0]);
}

/** The scale of the median inlier's structure. A burnt-in time stamp matches exactly, and has no say. */
function typicalScale({ structures, sizes, problem }: Labelling): number {
  const all = structures
    .map(({ fits }, index) => ({ scale: fits[OWN].scale, size: sizes[index + 1] }))
    .sort((a, b) => a.scale - b.scale);
  const noisy = all.filter(({ scale }) => scale > problem.tuning.minScale);
  let remaining = noisy.reduce((sum, { size }) => sum + size, 0) / 2;
  return (noisy.find(({ size }) => (remaining -= size) <= 0) ?? all[all.length - 1]).scale;
}

/** The median inlier's residual to the one camera rotation that explains most inliers. */
function dominantParallax({ labels, problem }: Labelling, rotation: Model): number {
  const inliers = labels.map((_, row) => row).filter((row) => labels[row] > 0);
  const sample = selectRows(problem.points, inliers.subarray(0, SAMPLE_ROWS));
  return fitRobustly(rotation, sample)?.scale ?? 0;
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
