import { zeroVectors } from "../../geometry/vectors.ts";

/** A rotation is not worth making unless it lowers the mean cost by this much. */
const MIN_GAIN = 3e-4;
/** Rounds of descent for each new eigenvector. Clear parts need one; more only polish a poor k. */
const MAX_ROUNDS = 4;
/** Radians. A smaller rotation towards a new eigenvector is left to the descent. */
const MIN_ANGLE = 0.03;

/**
 * Rotates eigenvectors so that each row has one large entry (Zelnik-Manor and Perona, "Self-Tuning
 * Spectral Clustering", NIPS 2004). As there, eigenvectors join one at a time and each alignment
 * starts from the one before.
 */
export class Alignment {
  /** The columns of U = Y·R. */
  readonly columns: Float64Array[] = [];
  /** For each row, the column of its largest entry in magnitude. */
  readonly winners: Int32Array;
  /** Σⱼ Uᵢⱼ² / maxⱼ Uᵢⱼ² (equation 10), averaged over the vertices: 1 is a perfect alignment. */
  cost = 1;

  private readonly rowShares: Float64Array;
  private readonly squaredLengths: Float64Array;
  private readonly peaks: Float64Array;
  private readonly rowWeights: Float64Array;
  /** The cost's first and second derivative by the angle of each pair of columns, one side each. */
  private readonly slopes: Float64Array[];
  private readonly curvatures: Float64Array[];

  /** @param rowSizes How many vertices each row stands for. */
  constructor(rowSizes: Float64Array, maxColumns: number) {
    const vertexCount = rowSizes.reduce((sum, size) => sum + size, 0);
    this.rowShares = rowSizes.map((size) => size / vertexCount);
    this.winners = new Int32Array(rowSizes.length);
    [this.squaredLengths, this.peaks, this.rowWeights] = zeroVectors(3, rowSizes.length);
    this.slopes = zeroVectors(maxColumns, maxColumns);
    this.curvatures = zeroVectors(maxColumns, maxColumns);
  }

  /** Takes the eigenvector over and rotates it in place. The first must have no entry of 0. */
  add(eigenvector: Float64Array): void {
    const { squaredLengths, rowWeights, rowShares } = this;
    for (let row = 0; row < eigenvector.length; row++) {
      squaredLengths[row] += eigenvector[row] * eigenvector[row];
      rowWeights[row] = rowShares[row] / squaredLengths[row] / squaredLengths[row];
    }
    // The cost has a local minimum wherever two parts share a column, so the new column is first
    // rotated by the quartimax criterion, whose best angle has a closed form.
    for (const column of this.columns) {
      const angle = quartimaxAngle(column, eigenvector, rowWeights);
      if (Math.abs(angle) > MIN_ANGLE)
        rotate(column, eigenvector, Math.cos(angle), Math.sin(angle));
    }
    this.columns.push(eigenvector);
    this.assignRows();
    for (let round = 0; round < MAX_ROUNDS && this.descend(); round++) this.assignRows();
  }

  private assignRows(): void {
    const { columns, winners, peaks, rowShares, squaredLengths } = this;
    peaks.fill(0);
    for (let j = 0; j < columns.length; j++) {
      const column = columns[j];
      for (let row = 0; row < column.length; row++) {
        if (Math.abs(column[row]) > Math.abs(peaks[row])) {
          peaks[row] = column[row];
          winners[row] = j;
        }
      }
    }
    let cost = 0;
    for (let row = 0; row < peaks.length; row++) {
      cost += (rowShares[row] * squaredLengths[row]) / (peaks[row] * peaks[row]);
    }
    this.cost = cost;
  }

  /** One Newton step in each plane of two columns that promises a gain. False if none does. */
  private descend(): boolean {
    const { columns, slopes, curvatures } = this;
    if (this.cost - 1 < MIN_GAIN) return false;
    this.differentiate();
    let hasRotated = false;
    for (let a = 0; a < columns.length; a++) {
      for (let b = a + 1; b < columns.length; b++) {
        const slope = slopes[a][b] - slopes[b][a];
        const angle = slope / (curvatures[a][b] + curvatures[b][a]);
        if (!((slope * angle) / 2 > MIN_GAIN)) continue;
        rotate(columns[a], columns[b], Math.cos(angle), Math.sin(angle));
        hasRotated = true;
      }
    }
    return hasRotated;
  }

  /**
   * A row that column a wins costs c / (cos θ + t sin θ)² once a and b are rotated by θ, with c its
   * cost now and t = Uᵢᵦ / Uᵢₐ. The derivatives at 0 are −2ct and 2c(1 + 3t²).
   */
  private differentiate(): void {
    const { columns, winners, peaks, rowWeights: rowCosts, rowShares, squaredLengths } = this;
    for (let row = 0; row < peaks.length; row++) {
      rowCosts[row] = (rowShares[row] * squaredLengths[row]) / (peaks[row] * peaks[row]);
    }
    for (let b = 0; b < columns.length; b++) {
      const column = columns[b];
      const slopes = this.slopes[b].fill(0);
      const curvatures = this.curvatures[b].fill(0);
      for (let row = 0; row < column.length; row++) {
        const ratio = column[row] / peaks[row];
        slopes[winners[row]] -= 2 * rowCosts[row] * ratio;
        curvatures[winners[row]] += 2 * rowCosts[row] * (1 + 3 * ratio * ratio);
      }
    }
  }
}

/** The rotation angle of two columns that maximises the weighted sum of their fourth powers. */
function quartimaxAngle(a: Float64Array, b: Float64Array, weights: Float64Array): number {
  let sine = 0;
  let cosine = 0;
  for (let row = 0; row < a.length; row++) {
    const difference = a[row] * a[row] - b[row] * b[row];
    const product = 2 * a[row] * b[row];
    sine += weights[row] * 2 * difference * product;
    cosine += weights[row] * (difference * difference - product * product);
  }
  return Math.atan2(sine, cosine) / 4;
}

/** The Givens rotation (a, b) ← (a cos + b sin, b cos − a sin). */
function rotate(a: Float64Array, b: Float64Array, cos: number, sin: number): void {
  for (let i = 0; i < a.length; i++) {
    const first = a[i];
    a[i] = cos * first + sin * b[i];
    b[i] = cos * b[i] - sin * first;
  }
}
