/** The inliers of a fit of objects that its own poses do not explain. */
import type { FitResult } from "../hf/result.ts";
import { median } from "../order-statistics.ts";
import { selectRows, type PointSet } from "../points.ts";
import { rowsWhere } from "../project/rows.ts";
import { recoverMotion } from "./recover-motion.ts";
import { epipolarResiduals, raysOf } from "./residuals.ts";
import { crossMatrix, product } from "../geometry/rotation.ts";
import type { CameraFacts } from "./scene.ts";

/** A match contradicts a pose from this many times the median residual: 3.5 standard deviations. */
const MEDIANS = 5.2;
/** In half diagonals. No camera is known well enough to call a smaller residual a contradiction. */
const LEAST_RESIDUAL = 1.2e-3;

/**
 * An F has two more degrees of freedom than a pose, with which it can bend to hold a row of windows
 * matched one bay off. A pose without a direction has no epipolar lines, and contradicts nothing.
 */
export function contradictingRows(
  points: PointSet,
  { model, labels, structures }: Pick<FitResult, "model" | "labels" | "structures">,
  cameras: CameraFacts,
): Int32Array {
  // An F that shows no parallax has bent to nothing, and a pose takes as long as a fit.
  if (structures.every(({ degeneracy }) => degeneracy)) return new Int32Array();
  const { motions, adjusted } = recoverMotion({
    ...cameras,
    model,
    points,
    labels,
    structures: structures.map((fitted) => ({ label: fitted.label, fitted })),
  });
  const contradicts = new Uint8Array(points.count);
  for (const { label, motion } of motions) {
    if (!adjusted || !motion.direction) continue;
    const rows = rowsWhere(points.count, (row) => labels[row] === label);
    const essential = product(crossMatrix(motion.direction), motion.rotation);
    const rays = raysOf(selectRows(points, rows), adjusted);
    const residuals = epipolarResiduals(rays, essential).map(Math.abs);
    const limit = Math.max(MEDIANS * median([...residuals]), LEAST_RESIDUAL * adjusted[1].radius);
    rows.forEach((row, at) => (contradicts[row] = Number(residuals[at] > limit)));
  }
  return rowsWhere(points.count, (row) => contradicts[row] === 1);
}
