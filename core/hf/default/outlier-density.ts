import type { Model } from "../../geometry/model.ts";
import { ResidualKernel } from "../../kernels/residual-kernel.ts";
import { pointSet, type PointSet } from "../../points.ts";

/**
 * The number of evenly spread probe points, and the distance from a curve within which they count.
 */
const PROBES = 512;
const PROBE_DISTANCE = 0.05;
/** Compensates for the margin, which lowers the density of the probes. */
const MARGIN_FACTOR = 1 + 2 * PROBE_DISTANCE;
/** Steps of the R2 sequence (Roberts, 2018), which covers a square evenly at any length. */
const PROBE_STEPS = [0.7548776662466927, 0.5698402909980532];
/** The box is clipped this far from the centre, whatever outliers lie beyond. */
const LARGEST_HALF_SIDE = 2;
/** A floor on the density, or a tiny circle through a tight cluster would get a huge likelihood. */
const MIN_DENSITY = 0.3;

/**
 * The density of outliers near a model. Matches and tracks are assumed uniform over the unit box,
 * so it is 1. For 2D points it is proportional to the curve's length inside their bounding box.
 */
export class OutlierDensity {
  private readonly probes: ResidualKernel | null;

  constructor(points: PointSet, model: Model) {
    this.probes = points.dimension === 2 ? new ResidualKernel(model, probesOver(points)) : null;
  }

  near(parameters: Float64Array): number {
    if (!this.probes) return 1;
    const squared = this.probes.measure(parameters);
    let sum = 0;
    for (let i = 0; i < PROBES; i++) sum += Math.max(0, 1 - squared[i] / PROBE_DISTANCE ** 2);
    return Math.max(MIN_DENSITY, (0.75 * sum * MARGIN_FACTOR) / (PROBE_DISTANCE * PROBES));
  }
}

function probesOver({ coordinates }: PointSet): PointSet {
  const probes = new Float64Array(2 * PROBES);
  PROBE_STEPS.forEach((step, axis) => {
    // A minimum size, or collinear points would be as likely under the outlier model as on their
    // line.
    let low = -4 * PROBE_DISTANCE;
    let high = 4 * PROBE_DISTANCE;
    for (let i = axis; i < coordinates.length; i += 2) {
      low = Math.max(-LARGEST_HALF_SIDE, Math.min(low, coordinates[i]));
      high = Math.min(LARGEST_HALF_SIDE, Math.max(high, coordinates[i]));
    }
    // With a margin, or a curve along the box's edge would have probes on one side only.
    const side = high - low + 2 * PROBE_DISTANCE;
    for (let i = 0; i < PROBES; i++) {
      probes[2 * i + axis] = low - PROBE_DISTANCE + side * ((0.5 + i * step) % 1);
    }
  });
  return pointSet(probes, 2);
}
