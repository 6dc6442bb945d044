/** The directions in which a spot's gradients mostly point (Lowe, section 5). */
import { DIRECTION_BINS, type SiftKernel } from "../../kernels/sift-kernel.ts";
import type { Spot } from "./spots.ts";

/** The spread of the window over the gradients, in the spot's σ. */
const WINDOW_SIGMAS = 1.5;

/** Each peak of the histogram that reaches this share of the highest gives a keypoint. */
const LEAST_PEAK_SHARE = 0.8;

/** In radians. */
export function directionsOf(kernel: SiftKernel, spot: Spot): number[] {
  const histogram = kernel.directions(spot, WINDOW_SIGMAS * spot.sigma);
  smooth(histogram);
  smooth(histogram);
  let highest = 0;
  for (let bin = 0; bin < DIRECTION_BINS; bin++) highest = Math.max(highest, histogram[bin]);

  const angles: number[] = [];
  for (let bin = 0; bin < DIRECTION_BINS; bin++) {
    const here = histogram[bin];
    if (here < LEAST_PEAK_SHARE * highest) continue;
    const before = histogram[(bin + DIRECTION_BINS - 1) % DIRECTION_BINS];
    const after = histogram[(bin + 1) % DIRECTION_BINS];
    if (here <= before || here < after) continue;
    const summit = bin + (before - after) / (2 * (before - 2 * here + after));
    angles.push((2 * Math.PI * summit) / DIRECTION_BINS);
  }
  return angles;
}

/** Weights 1, 2, 1 round the circle, in place. */
function smooth(histogram: Float32Array): void {
  const first = histogram[0];
  let before = histogram[DIRECTION_BINS - 1];
  for (let bin = 0; bin < DIRECTION_BINS; bin++) {
    const here = histogram[bin];
    histogram[bin] = before + 2 * here + (bin + 1 < DIRECTION_BINS ? histogram[bin + 1] : first);
    before = here;
  }
}
