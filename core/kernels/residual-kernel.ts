import type { Model } from "../geometry/model.ts";
import type { PointSet } from "../points.ts";
import { wasmBase64 } from "./compiled/residuals.ts";
import { InstancePool } from "./instance-pool.ts";
import type { Kernel } from "./instantiate.ts";

/** A kernel's function. Its arguments are addresses and numbers: see `assembly/residuals.ts`. */
type Loop = (...arguments_: number[]) => void;

interface Exports extends Kernel {
  readonly startGains: Loop;
  readonly addLogDensities: Loop;
  readonly addBump: Loop;
  readonly histogram: Loop;
}

/** height · (1 / (1 + |L (p − centre)|²) − 0.8) over the first two axes, with L = [[xx, 0], [yx, yy]]. */
export type Bump = readonly [
  x: number,
  y: number,
  xx: number,
  yx: number,
  yy: number,
  height: number,
];

/** peak − slope · ln(1 + squared / spread), and 100 less where `squared` is past the limit. */
export interface Density {
  readonly peak: number;
  readonly slope: number;
  readonly spread: number;
  readonly limit: number;
}

/** Halvings of the squared residual that the histogram tells apart: a factor of 256 in distance. */
export const HISTOGRAM_BINS = 16;
const PAGE_BYTES = 65536;
const LANES = 4;
/** No model has more parameters than this for each axis of a row. */
const PARAMETERS_PER_AXIS = 4;

const instances = new InstancePool<Exports & Partial<Record<string, unknown>>>(wasmBase64);

/** The kernels that `work` makes last until it returns. Then their memories serve the next ones. */
export function withResidualKernels<Result>(work: () => Result): Result {
  return instances.lendDuring(work);
}

/**
 * Measures models against one set of normalised points with SIMD. Its arrays are views of the
 * kernel's memory, and each call overwrites the one that it returns.
 */
export class ResidualKernel {
  /** The squared residuals of the model last measured. */
  readonly squared: Float32Array;
  /** A number for each point, for `startGains`. Zero until the caller fills it. */
  readonly offsets: Float32Array;
  /** The sum that `startGains` begins. */
  readonly gains: Float32Array;
  private readonly exports = instances.take();
  private readonly stride: number;
  private readonly parameters: Float32Array;
  private readonly bins: Int32Array;

  constructor(
    private readonly model: Model,
    private readonly points: PointSet,
  ) {
    const { count, dimension, coordinates } = points;
    const padded = Math.ceil(count / LANES) * LANES;
    const stride = (this.stride = 4 * padded);
    const binsAt = (dimension + 3) * stride;
    const parametersAt = binsAt + 4 * (HISTOGRAM_BINS + LANES);
    const parameterCount = PARAMETERS_PER_AXIS * dimension;
    const { memory } = this.exports;
    const bytes = parametersAt + 4 * parameterCount;
    const missing = bytes - memory.buffer.byteLength;
    if (missing > 0) memory.grow(Math.ceil(missing / PAGE_BYTES));
    const { buffer } = memory;
    new Uint8Array(buffer, 0, bytes).fill(0);

    // The rows that pad the last vector are NaN, which every model finds far away.
    const columns = new Float32Array(buffer, 0, (dimension + 1) * padded).fill(NaN);
    for (let row = 0; row < count; row++) {
      for (let axis = 0; axis < dimension; axis++) {
        columns[axis * padded + row] = coordinates[row * dimension + axis];
      }
    }
    this.squared = new Float32Array(buffer, dimension * stride, count);
    this.offsets = new Float32Array(buffer, (dimension + 1) * stride, count);
    this.gains = new Float32Array(buffer, (dimension + 2) * stride, count);
    this.bins = new Int32Array(buffer, binsAt, HISTOGRAM_BINS);
    this.parameters = new Float32Array(buffer, parametersAt, parameterCount);
  }

  /** Each point's squared residual. A model with no kernel of its name computes them itself. */
  measure(parameters: Float64Array, model = this.model): Float32Array {
    const { squared, points } = this;
    const residuals = this.exports[model.name] as Loop | undefined;
    if (residuals) {
      residuals(0, this.stride, this.load(parameters), squared.byteOffset, points.dimension);
    } else {
      const exact = new Float64Array(points.count);
      model.squaredResiduals(points, parameters, exact);
      squared.set(exact);
    }
    return squared;
  }

  /** Sets each point's gain to base + slope · its offset. */
  startGains(base: number, slope: number): void {
    this.exports.startGains(
      this.offsets.byteOffset,
      this.stride,
      this.gains.byteOffset,
      base,
      slope,
    );
  }

  /** Adds the log-density of the residuals last measured to the gains, times weight + rise · offset. */
  addLogDensities({ peak, slope, spread, limit }: Density, weight = 1, rise = 0): void {
    const { exports, squared, stride, gains, offsets } = this;
    const shape = this.load([peak, slope, spread, weight, rise, limit]);
    exports.addLogDensities(
      squared.byteOffset,
      stride,
      shape,
      gains.byteOffset,
      offsets.byteOffset,
    );
  }

  addBump(bump: Bump): void {
    this.exports.addBump(0, this.stride, this.load(bump), this.gains.byteOffset);
  }

  /** Bin k counts squared residuals from limit / 2^(k + 1) to limit / 2^k; the last, all below. */
  histogram(limit: number): Int32Array {
    const { squared, stride, bins } = this;
    this.exports.histogram(squared.byteOffset, stride, limit, bins.byteOffset, HISTOGRAM_BINS);
    return bins;
  }

  private load(values: ArrayLike<number>): number {
    for (let i = 0; i < values.length; i++) this.parameters[i] = values[i];
    return this.parameters.byteOffset;
  }
}
