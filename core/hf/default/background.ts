import type { Model } from "../../geometry/model.ts";
import { ResidualKernel } from "../../kernels/residual-kernel.ts";
import { pointSet, type PointSet } from "../../points.ts";

/** Probes spread evenly over the points' box, and the width of the band that counts them. */
const PROBES = 512;
const PROBE_BAND = 0.05;
/** Makes up for the margin, which thins the probes out. */
const MARGIN_FACTOR = 1 + 2 * PROBE_BAND;
/** Steps of the R2 sequence (Roberts, 2018), which covers a square evenly at any length. */
const PROBE_STEPS = [0.7548776662466927, 0.5698402909980532];
/** The box ends this far from the centre, whatever strays lie beyond. */
const LARGEST_HALF_SIDE = 2;
/** A curve counts as at least this long, so that a tight clump is not a superb circle. */
const LEAST_DENSITY = 0.3;

/**
 * How densely outliers fall near a model. Matches and tracks are taken to be uniform over the unit
 * box, so it is 1. In the plane it depends on the length of the curve inside the points' box: a
 * diagonal meets more outliers than a line across a corner.
 */
export class Background {
  private readonly probes: ResidualKernel | null;

  constructor(points: PointSet, model: Model) {
    this.probes = points.dimension === 2 ? new ResidualKernel(model, probesOver(points)) : null;
  }

  density(parameters: Float64Array): number {
    if (!this.probes) return 1;
    const squared = this.probes.measure(parameters);
    let sum = 0;
    for (let i = 0; i < PROBES; i++) sum += Math.max(0, 1 - squared[i] / PROBE_BAND ** 2);
    return Math.max(LEAST_DENSITY, (0.75 * sum * MARGIN_FACTOR) / (PROBE_BAND * PROBES));
  }
}

function probesOver({ coordinates }: PointSet): PointSet {
  const probes = new Float64Array(2 * PROBES);
  PROBE_STEPS.forEach((step, axis) => {
    // A box of no thickness would make every point on it an outlier of the ordinary kind.
    let low = -4 * PROBE_BAND;
    let high = 4 * PROBE_BAND;
    for (let i = axis; i < coordinates.length; i += 2) {
      low = Math.max(-LARGEST_HALF_SIDE, Math.min(low, coordinates[i]));
      high = Math.min(LARGEST_HALF_SIDE, Math.max(high, coordinates[i]));
    }
    // With a margin, or a curve along the box's edge would find only half its band filled.
    const side = high - low + 2 * PROBE_BAND;
    for (let i = 0; i < PROBES; i++) {
      probes[2 * i + axis] = low - PROBE_BAND + side * ((0.5 + i * step) % 1);
    }
  });
  return pointSet(probes, 2);
}
