import { selectRows, type PointSet, type WeightedRows } from "../points.ts";
import { wasmBase64 } from "./compiled/residuals.ts";
import { InstancePool, growTo, PAGE_BYTES, type Kernel, type Loop } from "./runtime.ts";

type Scores = "startGains" | "addLogDensities" | "addBump";
type Inliers = "histogram" | "listUnder" | "listLabelled" | "claimRows" | "listWon";
type Exports = Kernel & Record<Scores | Inliers | "gatherRows" | "weighRows", Loop>;

/** What a kernel needs of a geometric model. */
export interface ResidualModel {
  /** A kernel that has a residual function of this name uses it in place of `squaredResiduals`. */
  readonly name: string;
  squaredResiduals(points: PointSet, parameters: Float64Array, out: Float64Array): void;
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
/** The address of the points. The first page holds the kernel's own static data. */
const POINTS = PAGE_BYTES;
/** The rows that the widest loop takes at a time. */
const BLOCK_ROWS = 16;
const LANES = 4;
/** The columns of four bytes a row that follow the coordinates. The weights fill two. */
const COLUMNS = 12;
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
  /** Two numbers for each point, for `startGains`. Zero until the caller fills them. */
  readonly offsets: Float32Array;
  readonly biases: Float32Array;
  /** The sum that `startGains` begins. */
  readonly gains: Float32Array;
  /** For each point, the score that `claim` or `rowsWon` must beat. The caller fills it. */
  readonly scores: Float32Array;
  /** For each point, the index of its best hypothesis so far. */
  readonly bestHypotheses: Int32Array;
  /** The rows of one re-fit. */
  readonly members: WeightedRows & { count: number };
  private readonly exports: Exports & Partial<Record<string, unknown>>;
  /** The memory's columns of coordinates, and the points that they hold now. */
  private readonly columns: { readonly values: Float32Array; points: PointSet | null };
  private readonly padded: number;
  private readonly stride: number;
  /** The members' shares, their squared residuals, and the address of their coordinates. */
  private readonly shares: Float32Array;
  private readonly ownSquared: Float32Array;
  private readonly ownPointsAt: number;
  private readonly listed: Int32Array;
  private readonly lead: Float64Array;
  private readonly parameters: Float32Array;
  private readonly bins: Int32Array;

  /**
   * @param precisions A factor on each point's squared residuals, where their noise is uneven.
   * @param sibling A kernel of as many points, whose memory, offsets and biases this one shares. A
   * process can have only about a hundred memories.
   */
  constructor(
    private readonly model: ResidualModel,
    private readonly points: PointSet,
    private readonly precisions: Float32Array | null = null,
    sibling?: ResidualKernel,
  ) {
    this.exports = sibling?.exports ?? instances.take();
    const { count, dimension } = points;
    const padded = (this.padded = Math.ceil(count / BLOCK_ROWS) * BLOCK_ROWS);
    const stride = (this.stride = 4 * padded);
    const columnAt = (index: number): number => POINTS + (dimension + index) * stride;
    this.ownPointsAt = columnAt(COLUMNS);
    const leadAt = columnAt(COLUMNS + dimension);
    const parametersAt = leadAt + 8 + 4 * HISTOGRAM_BINS;
    const parameterCount = PARAMETERS_PER_AXIS * dimension;
    const { memory } = this.exports;
    growTo(memory, parametersAt + 4 * parameterCount);
    const { buffer } = memory;
    if (!sibling) {
      new Uint8Array(buffer, columnAt(1), 2 * stride).fill(0);
      new Uint8Array(buffer, columnAt(11), stride).fill(0);
    }
    // The rows that pad the last block are NaN, which every model finds far away.
    this.columns = sibling?.columns ?? {
      values: new Float32Array(buffer, POINTS, (dimension + 1) * padded).fill(NaN),
      points: null,
    };
    const floats = (index: number): Float32Array =>
      new Float32Array(buffer, columnAt(index), count);
    const integers = (index: number): Int32Array => new Int32Array(buffer, columnAt(index), count);
    this.squared = floats(0);
    this.offsets = floats(1);
    this.biases = floats(11);
    this.gains = floats(2);
    this.scores = floats(3);
    this.shares = floats(4);
    this.ownSquared = floats(5);
    this.bestHypotheses = integers(6);
    this.listed = integers(7);
    this.members = {
      rows: integers(8),
      weights: new Float64Array(buffer, columnAt(9), count),
      count: 0,
    };
    this.lead = new Float64Array(buffer, leadAt, 1);
    this.bins = new Int32Array(buffer, leadAt + 8, HISTOGRAM_BINS);
    this.parameters = new Float32Array(buffer, parametersAt, parameterCount);
  }

  /** Each point's squared residual. A model with no kernel of its name computes them itself. */
  measure(parameters: Float64Array, model = this.model): Float32Array {
    const { squared, points, precisions } = this;
    this.loadPoints();
    const residuals = this.exports[model.name] as Loop | undefined;
    if (residuals)
      residuals(POINTS, this.stride, this.load(parameters), squared.byteOffset, points.dimension);
    else squared.set(exactResiduals(model, points, parameters));
    if (precisions) for (let row = 0; row < squared.length; row++) squared[row] *= precisions[row];
    return squared;
  }

  /** Makes these rows the members, with residuals of 0. Without `shares`, each counts in full. */
  chooseMembers(rows: Int32Array, shares?: Float32Array): void {
    const { members, padded, points } = this;
    this.loadPoints();
    const count = (members.count = rows.length);
    members.rows.set(rows);
    if (shares) this.shares.set(shares);
    else this.shares.fill(1, 0, count);
    this.ownSquared.fill(0, 0, count);
    this.exports.gatherRows(
      POINTS,
      padded,
      points.dimension,
      members.rows.byteOffset,
      count,
      this.ownPointsAt,
      this.ownPadded(),
    );
  }

  /** `measure` for the chosen members alone. It leaves `squared` as it is. */
  measureMembers(parameters: Float64Array, model: ResidualModel): void {
    const { ownSquared, points, members } = this;
    const residuals = this.exports[model.name] as Loop | undefined;
    if (residuals) {
      residuals(
        this.ownPointsAt,
        4 * this.ownPadded(),
        this.load(parameters),
        ownSquared.byteOffset,
        points.dimension,
      );
    } else {
      const own = selectRows(points, members.rows.subarray(0, members.count));
      ownSquared.set(exactResiduals(model, own, parameters));
    }
    this.applyPrecisions(ownSquared);
  }

  /** Sets the members' weights to share / (1 + squared / spread). Gives the mean of `squared` under them. */
  weighMembers(spread: number): number {
    const { ownSquared, shares, members } = this;
    const meanSquare = this.exports.weighRows(
      ownSquared.byteOffset,
      shares.byteOffset,
      members.count,
      spread,
      members.weights.byteOffset,
    );
    this.applyPrecisions(members.weights);
    return meanSquare;
  }

  /** Sets each point's gain to base + slope · its offset + its bias. */
  startGains(base: number, slope: number): void {
    this.exports.startGains(
      this.offsets.byteOffset,
      this.biases.byteOffset,
      this.stride,
      this.gains.byteOffset,
      base,
      slope,
    );
  }

  /** Adds the log-density of the residuals last measured to the gains, times weight + rise · offset. */
  addLogDensities({ peak, slope, spread, limit }: Density, weight = 1, rise = 0): void {
    const { exports, squared, stride, gains, offsets } = this;
    const shape = this.parameters;
    shape[0] = peak;
    shape[1] = slope;
    shape[2] = 1 / Math.fround(spread);
    shape[3] = weight;
    shape[4] = rise;
    shape[5] = limit;
    exports.addLogDensities(
      squared.byteOffset,
      stride,
      shape.byteOffset,
      gains.byteOffset,
      offsets.byteOffset,
    );
  }

  addBump(bump: Bump): void {
    this.loadPoints();
    this.exports.addBump(
      POINTS,
      this.stride,
      this.load(Float64Array.from(bump)),
      this.gains.byteOffset,
    );
  }

  /** Bin k counts squared residuals from limit / 2^(k + 1) to limit / 2^k; the last, all below. */
  histogram(limit: number): Int32Array {
    const { squared, padded, bins, listed } = this;
    this.exports.histogram(
      squared.byteOffset,
      padded,
      limit,
      bins.byteOffset,
      HISTOGRAM_BINS,
      listed.byteOffset,
    );
    return bins;
  }

  /** The rows whose squared residual is under the limit. */
  rowsUnder(limit: number): Int32Array {
    const { squared, listed, padded } = this;
    return listed.subarray(
      0,
      this.exports.listUnder(squared.byteOffset, padded, limit, listed.byteOffset),
    );
  }

  /** A copy of the first `count` rows that have this label. There must be as many. */
  rowsLabelled(labels: Int32Array, label: number, count: number): Int32Array {
    const { listed, padded } = this;
    listed.set(labels);
    this.exports.listLabelled(listed.byteOffset, label, padded, count);
    return listed.slice(0, count);
  }

  /**
   * Records `hypothesis` as the best of the rows under the limit whose score is below `merit`.
   * Returns `total` plus the rise of their scores.
   */
  claim(limit: number, merit: number, hypothesis: number, total: number): number {
    const { squared, padded, scores, bestHypotheses } = this;
    return this.exports.claimRows(
      squared.byteOffset,
      padded,
      limit,
      scores.byteOffset,
      merit,
      bestHypotheses.byteOffset,
      hypothesis,
      total,
    );
  }

  /** The rows whose gain plus `prior` beats their score, and by how much in all. */
  rowsWon(gains: Float32Array, prior: number): { rows: Int32Array; lead: number } {
    const { scores, listed, lead } = this;
    this.gains.set(gains);
    const count = this.exports.listWon(
      this.gains.byteOffset,
      gains.length,
      prior,
      scores.byteOffset,
      listed.byteOffset,
      lead.byteOffset,
    );
    return { rows: listed.subarray(0, count), lead: lead[0] };
  }

  private loadPoints(): void {
    const { columns, points, padded } = this;
    if (columns.points !== points) writeColumns((columns.points = points), columns.values, padded);
  }

  /** `values` has an entry for each member. */
  private applyPrecisions(values: Float32Array | Float64Array): void {
    const { precisions, members } = this;
    if (!precisions) return;
    for (let i = 0; i < members.count; i++) values[i] *= precisions[members.rows[i]];
  }

  private ownPadded(): number {
    return Math.ceil(this.members.count / LANES) * LANES;
  }

  private load(values: Float64Array): number {
    const { parameters } = this;
    for (let i = 0; i < values.length; i++) parameters[i] = values[i];
    return parameters.byteOffset;
  }
}

function writeColumns(
  { count, dimension, coordinates }: PointSet,
  columns: Float32Array,
  padded: number,
): void {
  for (let row = 0; row < count; row++) {
    for (let axis = 0; axis < dimension; axis++) {
      columns[axis * padded + row] = coordinates[row * dimension + axis];
    }
  }
}

function exactResiduals(
  model: ResidualModel,
  points: PointSet,
  parameters: Float64Array,
): Float64Array {
  const exact = new Float64Array(points.count);
  model.squaredResiduals(points, parameters, exact);
  return exact;
}
