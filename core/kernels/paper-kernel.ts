import { selectInPlace } from "../order-statistics.ts";
import type { PointSet } from "../points.ts";
import { wasmBase64 } from "./compiled/paper.ts";
import type { ResidualModel } from "./residual-kernel.ts";
import { InstancePool, growTo, PAGE_BYTES, type Kernel, type Loop } from "./runtime.ts";

type Bins = "sortIntoBins" | "countUnder" | "listBinOfRank";
type Exports = Kernel &
  Record<Bins | "accumulateProximity" | "markUnder" | "sumEpanechnikov", Loop>;

/** Order statistics and sums of some squared residuals, after one pass over them. */
export interface Ranking {
  readonly count: number;
  /** `rank` counts from 0. */
  valueAt(rank: number): number;
  countUnder(limit: number): number;
  /** The sum of 0.75 · (1 − λ²) over those with λ < 1, where λ² = squared / reach. */
  sumEpanechnikov(reach: number): number;
}

/** The address of the points. The first page holds the kernel's own static data. */
const POINTS = PAGE_BYTES;
/** A SIMD loop may run this many rows past the end of its data. */
const SLACK_ROWS = 32;

const instances = new InstancePool<Exports & Partial<Record<string, unknown>>>(wasmBase64);

/** The kernels that `work` makes last until it returns. Then their memories serve the next ones. */
export function withPaperKernels<Result>(work: () => Result): Result {
  return instances.lendDuring(work);
}

/**
 * The passes of the paper's method over one set of points, in double precision. Unless it says otherwise,
 * what a call returns lies in the kernel's memory, and holds until the next.
 */
export class PaperKernel {
  /** The squared residuals of the model last measured. */
  readonly squared: Float64Array;
  private readonly exports = instances.take();
  private readonly residuals: Loop | undefined;
  private readonly scratch: Float64Array;
  private readonly words: Uint32Array;
  private readonly matrix: Float64Array;
  private readonly found: Int32Array;

  constructor(
    private readonly model: ResidualModel,
    private readonly points: PointSet,
  ) {
    const { count, dimension, coordinates } = points;
    const columnAt = (index: number): number =>
      POINTS + 8 * (count + SLACK_ROWS) * (dimension + index);
    const { memory } = this.exports;
    growTo(memory, columnAt(3) + 8 * 10);
    const { buffer } = memory;
    new Float64Array(buffer, POINTS).set(coordinates);
    this.squared = new Float64Array(buffer, columnAt(0), count);
    this.scratch = new Float64Array(buffer, columnAt(1), count);
    this.words = new Uint32Array(buffer, columnAt(2), count);
    this.found = new Int32Array(buffer, columnAt(3), 2);
    this.matrix = new Float64Array(buffer, columnAt(3) + 8, 9);
    this.residuals = this.exports[`${model.name}Residuals`] as Loop | undefined;
  }

  /** The model's `squaredResiduals`. Those of H and F run here, which spares copying the points. */
  measure(parameters: Float64Array): Float64Array {
    const { residuals, matrix, squared, points } = this;
    if (residuals) {
      matrix.set(parameters);
      residuals(POINTS, points.count, matrix.byteOffset, squared.byteOffset);
    } else {
      this.model.squaredResiduals(points, parameters, squared);
    }
    return squared;
  }

  /** Ranks the first `count` of `squared`, and may overwrite the rest. */
  rank(count: number): Ranking {
    const { exports, scratch, found } = this;
    const values = this.squared.byteOffset;
    const links = this.words.byteOffset;
    exports.sortIntoBins(values, count, links);
    return {
      count,
      valueAt(rank) {
        exports.listBinOfRank(values, links, rank, scratch.byteOffset, found.byteOffset);
        return selectInPlace(scratch, found[0], found[1]);
      },
      countUnder: (limit) => exports.countUnder(values, links, limit),
      sumEpanechnikov: (reach) => exports.sumEpanechnikov(values, count, reach),
    };
  }

  /** A bit for each row whose squared residual is under the limit, 32 to a word. It is the caller's to keep. */
  rowsUnder(limit: number): Uint32Array {
    const { squared, words } = this;
    this.exports.markUnder(squared.byteOffset, squared.length, limit, words.byteOffset);
    return words.slice(0, Math.ceil(squared.length / 32));
  }

  /** The running sum of exp(−d² / variance), for each other row's distance d from the row `first`. */
  accumulateProximity(first: number, variance: number): Float64Array {
    const { scratch, points } = this;
    this.exports.accumulateProximity(
      POINTS,
      points.count,
      points.dimension,
      first,
      variance,
      scratch.byteOffset,
    );
    return scratch;
  }
}
