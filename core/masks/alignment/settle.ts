import type { Tolerances } from "./calibration.ts";
import type { Comparison } from "./comparison.ts";
import { MOMENTS } from "./textures.ts";

/** How far a local warp may leave where its structure put it. */
export interface Slack {
  /** The cost of a shift of one cell, as a share of what it would do to aligned patches. */
  readonly stiffness: number;
  readonly mostSteps: number;
}

/** Patches whose residual is this share of their texture are as likely aligned as not. */
const EVEN_ODDS = 0.5;

/** Cells. The slopes tell nothing past the first, and a step under the second is not worth a look. */
const STEP = { most: 1, least: 0.3 };

/**
 * Shifts a local warp to where it fits best, by Lucas and Kanade's steps, and gives its cost there:
 * below 0 if texture lines up, above 0 if texture or colour differs, and 0 for two like, blank
 * patches. It is infinite off the other photo.
 */
export function settle(
  comparison: Comparison,
  s: number,
  warp: Float64Array,
  { noise, colourWeight }: Tolerances,
  { stiffness, mostSteps }: Slack,
): number {
  const { moments } = comparison.textures;
  const at = MOMENTS * s;
  const damping = stiffness * (moments[at + 1] + moments[at + 3] + noise);
  const xx = moments[at + 1] + damping;
  const xy = moments[at + 2];
  const yy = moments[at + 3] + damping;
  const determinant = xx * yy - xy * xy;
  let shiftX = 0,
    shiftY = 0,
    best = Infinity;
  for (let step = 0; comparison.compare(s, warp); step++) {
    const strain = damping * (shiftX * shiftX + shiftY * shiftY);
    const miss = comparison.residual + strain + colourWeight * comparison.colourMiss;
    const cost = Math.log((miss + noise) / (EVEN_ODDS * comparison.texture + noise));
    if (!(cost < best)) break;
    best = cost;
    const pullX = moments[at + 4] - comparison.alongX - damping * shiftX;
    const pullY = moments[at + 5] - comparison.alongY - damping * shiftY;
    const dx = (yy * pullX - xy * pullY) / determinant;
    const dy = (xx * pullY - xy * pullX) / determinant;
    const length = Math.sqrt(dx * dx + dy * dy);
    if (step === mostSteps || length < STEP.least) break;
    const part = Math.min(STEP.most / length, 1);
    shiftX += part * dx;
    shiftY += part * dy;
    warp[0] += part * (warp[2] * dx + warp[3] * dy);
    warp[1] += part * (warp[4] * dx + warp[5] * dy);
  }
  return best;
}
