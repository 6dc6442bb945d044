import type { Ranking } from "../../kernels/paper-kernel.ts";

/** A point is an inlier within this many scales, which holds 98.8% of normal noise. */
export const INLIER_SCALES = 2.5;
/** As a share of the span of the data. Exact points get this scale, which covers their rounding. */
const MIN_SCALE = 1e-6;

/**
 * The Iterative Kth Ordered Scale Estimator (Wang, Chin and Suter, TPAMI 2012). It repeats
 * s = r_K / Φ⁻¹((1 + K/n′) / 2), where r_K is the K-th smallest residual and n′ the number of
 * residuals under 2.5 s, starting from all of them.
 */
export class Ikose {
  /** Φ⁻¹((1 + K/n′) / 2) for each n′ above K. */
  private readonly quantiles: Float64Array;

  /** @param rank K, from 1 to `count` − 1. */
  constructor(
    private readonly rank: number,
    count: number,
  ) {
    this.quantiles = new Float64Array(count + 1).map((_, inlierCount) =>
      inlierCount > rank ? halfNormalQuantile(rank / inlierCount) : NaN,
    );
  }

  /** The inlier scale of `count` squared residuals. */
  scaleOf(ranking: Ranking): number {
    const { rank, quantiles } = this;
    const kthResidual = Math.sqrt(ranking.valueAt(rank - 1));
    for (let count = ranking.count; ;) {
      const scale = kthResidual / quantiles[count];
      const remaining = Math.min(count, ranking.countUnder((INLIER_SCALES * scale) ** 2));
      if (remaining === count || remaining <= rank) return Math.max(scale, MIN_SCALE);
      count = remaining;
    }
  }
}

/** The x within which this share of a standard normal lies: Φ⁻¹((1 + share) / 2). */
export function halfNormalQuantile(share: number): number {
  // Newton's method on P(|z| < x) = 2 φ(x) (x + x³/3 + x⁵/15 + …), which is concave, so the steps
  // rise to the root and never pass it.
  for (let x = 0; ;) {
    let series = 0;
    for (let term = x, k = 3; term > series * Number.EPSILON; term *= (x * x) / k, k += 2) {
      series += term;
    }
    const step = share * Math.sqrt(Math.PI / 2) * Math.exp((x * x) / 2) - series;
    x += step;
    if (!(step > 1e-9)) return x;
  }
}
