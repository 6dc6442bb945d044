/**
 * Step 3: the weight above which a hyperedge is significant (equations 4 to 6).
 *
 * With gaps ϖᵢ = max ω − ωᵢ, p = ϖᵢ / Σϖ and L the entropy of p, the rule L + log p < 0 is the same
 * as ωᵢ > max ω − e^−L · Σϖ.
 */
export function entropyThreshold(weights: readonly number[]): number {
  const heaviest = weights.reduce((a, b) => Math.max(a, b), 0);
  const gaps = weights.map((weight) => heaviest - weight).filter((gap) => gap > 0);
  const total = gaps.reduce((sum, gap) => sum + gap, 0);
  // Where all weights are equal p is undefined, and nothing speaks against any hyperedge.
  if (total === 0) return 0;
  const entropy = gaps.reduce((sum, gap) => sum - (gap / total) * Math.log(gap / total), 0);
  return Math.max(0, heaviest - total * Math.exp(-entropy));
}
