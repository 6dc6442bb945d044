/** The solvers and the exact residuals of H and F. `assembly/matches` says what each computes. */
import type { CoordinateMap, WeightedRows, PointSet } from "../points.ts";
import { wasmBase64 } from "./compiled/matches.ts";
import { Workspace, type Kernel, type Loop } from "./runtime.ts";

type Fit = "fitHomography" | "fitFundamental";
type Solve = "solveFourPoint" | "solveSevenPoint";
type Remap = "remapHomography" | "remapFundamental";
type Residuals = "homographyResiduals" | "fundamentalResiduals";
type Exports = Kernel & Record<Fit | Solve | Remap | Residuals | "addLensMoments", Loop>;

/** Places in the workspace, in doubles: up to three matrices, a pattern or a map, and the matches. */
const MATRICES = 0;
const OPTIONS = 32;
const MATCHES = 40;
/** The doubles of each match that a solver gets. The fifth is its weight. */
const RECORD = 8;
/** A lens's sums are 16 × 16. */
const LENS_SUMS = 256;
/** Matrices are cut from a buffer of this many: V8 is slow to make a typed array of over 64 bytes. */
const SLAB_MATRICES = 64;

let shared: MatchKernel | undefined;

export function matchKernel(): MatchKernel {
  return (shared ??= new MatchKernel());
}

class MatchKernel {
  private readonly space = new Workspace<Exports>(wasmBase64);
  private readonly first = this.space.start / 8;
  private slab = new ArrayBuffer(0);
  private freeMatrices = 0;

  solveMinimal(solve: Solve, points: PointSet, sample: Int32Array): Float64Array[] {
    this.gather(points, sample, sample.length, 0);
    const count = this.space.exports[solve](this.address(MATCHES), this.address(MATRICES));
    const solutions: Float64Array[] = [];
    for (let i = 0; i < count; i++) solutions.push(this.matrix(i));
    return solutions;
  }

  solveWeighted(
    fit: Fit,
    points: PointSet,
    { rows, weights, count }: WeightedRows,
    start: Float64Array | null,
    pattern?: Float64Array,
  ): Float64Array | null {
    this.gather(points, rows, count, 0);
    const { doubles, exports } = this.space;
    for (let i = 0, at = this.first + MATCHES + 4; i < count; i++, at += RECORD)
      doubles[at] = weights[i];
    if (start) doubles.set(start, this.first + MATRICES);
    if (pattern) doubles.set(pattern, this.first + OPTIONS);
    const isSolved = exports[fit](
      this.address(MATCHES),
      count,
      this.address(MATRICES),
      start ? 1 : 0,
      this.address(OPTIONS),
    );
    return isSolved ? this.matrix(0) : null;
  }

  remap(
    remap: Remap,
    matrix: Float64Array,
    { scale, secondScale = scale, shift }: CoordinateMap,
  ): Float64Array {
    const doubles = this.reserve(0);
    doubles.set(matrix, this.first + MATRICES);
    doubles.set([scale, secondScale, shift[0], shift[1], shift[2], shift[3]], this.first + OPTIONS);
    this.space.exports[remap](this.address(MATRICES), this.address(OPTIONS));
    return this.matrix(0);
  }

  squaredResiduals(
    residuals: Residuals,
    { coordinates, count }: PointSet,
    matrix: Float64Array,
    out: Float64Array,
  ): void {
    const doubles = this.reserve(5 * (count + 1));
    const squared = MATCHES + 4 * (count + 1);
    doubles.set(matrix, this.first + MATRICES);
    doubles.set(coordinates, this.first + MATCHES);
    this.space.exports[residuals](
      this.address(MATCHES),
      count,
      this.address(MATRICES),
      this.address(squared),
    );
    out.set(doubles.subarray(this.first + squared, this.first + squared + count));
  }

  /** A view that holds until the next call. */
  lensMoments(
    { points, observed, lens }: { points: PointSet; observed: PointSet; lens: readonly number[] },
    { matrix, rows, scale }: { matrix: ArrayLike<number>; rows: Int32Array; scale: number },
    isPlane: boolean,
    studentDof: number,
  ): Float64Array {
    const doubles = this.reserve(RECORD * rows.length + LENS_SUMS);
    const place = this.first + MATCHES + RECORD * rows.length;
    const sums = doubles.subarray(place, place + LENS_SUMS).fill(0);
    doubles.set([...Array.from(matrix), lens[0], lens[3]], this.first + MATRICES);
    this.gather(points, rows, rows.length, 0);
    this.gather(observed, rows, rows.length, 4);
    this.space.exports.addLensMoments(
      this.address(MATCHES),
      rows.length,
      this.address(MATRICES),
      +isPlane,
      scale,
      studentDof,
      sums.byteOffset,
    );
    return sums;
  }

  /** Copies each of these matches to its record, from `offset` on. */
  private gather({ coordinates }: PointSet, rows: Int32Array, count: number, offset: number): void {
    const doubles = this.reserve(RECORD * count);
    for (let i = 0, at = this.first + MATCHES + offset; i < count; i++, at += RECORD) {
      const from = 4 * rows[i];
      doubles[at] = coordinates[from];
      doubles[at + 1] = coordinates[from + 1];
      doubles[at + 2] = coordinates[from + 2];
      doubles[at + 3] = coordinates[from + 3];
    }
  }

  private reserve(doubles: number): Float64Array {
    this.space.reserve(this.address(MATCHES + doubles));
    return this.space.doubles;
  }

  private address(place: number): number {
    return 8 * (this.first + place);
  }

  private matrix(index: number): Float64Array {
    if (this.freeMatrices === 0)
      this.slab = new ArrayBuffer(72 * (this.freeMatrices = SLAB_MATRICES));
    const matrix = new Float64Array(this.slab, 72 * --this.freeMatrices, 9);
    const { doubles } = this.space;
    for (let i = 0; i < 9; i++) matrix[i] = doubles[this.first + MATRICES + 9 * index + i];
    return matrix;
  }
}
