import type { Model } from "../geometry/model.ts";
import type { PointSet } from "../points.ts";
import { wasmBase64 } from "./compiled/residuals.ts";
import { instantiate, type Kernel } from "./instantiate.ts";

type Residuals = (points: number, stride: number, model: number, out: number, axes: number) => void;

interface Exports extends Kernel {
  logDensities(...addressesAndShape: [number, number, number, number, number, number]): void;
  histogram(squared: number, stride: number, limit: number, bins: number, size: number): void;
}

const PAGE_BYTES = 65536;
const LANES = 4;
/** Halvings of the squared residual that the histogram tells apart: a factor of 4,096 in distance. */
export const HISTOGRAM_BINS = 24;
/** No model has more parameters than this for each axis of a row. */
const PARAMETERS_PER_AXIS = 4;
/** The coordinate of the rows that pad the last vector. It gives every model a huge residual. */
const PADDING = NaN;

/**
 * Measures models against one set of normalised points with SIMD. Each method returns a view of
 * the kernel's memory, which the next call of that method overwrites.
 */
export class ResidualKernel {
  private readonly exports: Exports & Partial<Record<string, unknown>> = instantiate(wasmBase64);
  private readonly residuals: Residuals | undefined;
  private readonly stride: number;
  private readonly parameters: Float32Array;
  private readonly densities: Float32Array;
  private readonly bins: Int32Array;
  /** The squared residuals of the model last measured. */
  readonly squared: Float32Array;

  constructor(
    private readonly model: Model,
    private readonly points: PointSet,
  ) {
    const { count, dimension, coordinates } = points;
    const padded = Math.ceil(count / LANES) * LANES;
    const stride = (this.stride = 4 * padded);
    const binsAt = (dimension + 2) * stride;
    const parametersAt = binsAt + 4 * (HISTOGRAM_BINS + LANES);
    const parameterCount = PARAMETERS_PER_AXIS * dimension;
    this.exports.memory.grow(Math.ceil((parametersAt + 4 * parameterCount) / PAGE_BYTES));
    const { buffer } = this.exports.memory;

    const columns = new Float32Array(buffer, 0, dimension * padded).fill(PADDING);
    for (let row = 0; row < count; row++) {
      for (let axis = 0; axis < dimension; axis++) {
        columns[axis * padded + row] = coordinates[row * dimension + axis];
      }
    }
    new Float32Array(buffer, dimension * stride, padded).fill(Infinity);
    this.squared = new Float32Array(buffer, dimension * stride, count);
    this.densities = new Float32Array(buffer, (dimension + 1) * stride, count);
    this.bins = new Int32Array(buffer, binsAt, HISTOGRAM_BINS);
    this.parameters = new Float32Array(buffer, parametersAt, parameterCount);
    this.residuals = this.exports[model.name] as Residuals | undefined;
  }

  /** Each point's squared residual. A model with no kernel of its name computes them itself. */
  measure(parameters: Float64Array): Float32Array {
    const { squared, points } = this;
    if (this.residuals) {
      this.parameters.set(parameters);
      const model = this.parameters.byteOffset;
      this.residuals(0, this.stride, model, squared.byteOffset, points.dimension);
    } else {
      const exact = new Float64Array(points.count);
      this.model.squaredResiduals(points, parameters, exact);
      squared.set(exact);
    }
    return squared;
  }

  /** peak − slope · ln(1 + squared / spread), for each point. */
  logDensities(peak: number, slope: number, spread: number): Float32Array {
    const { squared, stride, densities } = this;
    this.exports.logDensities(
      squared.byteOffset,
      stride,
      densities.byteOffset,
      peak,
      slope,
      spread,
    );
    return densities;
  }

  /** Bin k counts squared residuals from limit / 2^(k + 1) to limit / 2^k; the last, all below. */
  histogram(limit: number): Int32Array {
    const { squared, stride, bins } = this;
    this.exports.histogram(squared.byteOffset, stride, limit, bins.byteOffset, HISTOGRAM_BINS);
    return bins;
  }
}
