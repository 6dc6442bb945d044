import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { mutualInformation } from "../../../../core/hf/paper/duplicates.ts";
import { halfNormalQuantile, Ikose } from "../../../../core/hf/paper/ikose.ts";
import { entropyThreshold } from "../../../../core/hf/paper/pruning.ts";
import { bandwidth, hyperedgeWeight } from "../../../../core/hf/paper/expansion.ts";
import { vertexSetOf } from "../../../../core/hf/vertex-set.ts";
import { Random } from "../../../../core/random.ts";
import { ranked } from "./ranked.ts";

// The long decimals were worked out with SciPy (norm.ppf and quad), from the printed equations.
// Equations 7 to 10 are tested with the partition, in ../spectral.

const squares = (residuals) => ranked(residuals.map((r: number) => r * r));

describe("IKOSE", () => {
  it.each([
    [0.01, 0.0125334695],
    [0.5, 0.6744897502],
    [0.9, 1.644853627],
    [0.99975, 3.6622599309],
  ])("has the normal quantile of the share %f", (share, quantile) => {
    expect(halfNormalQuantile(share)).toBeCloseTo(quantile, 8);
  });

  it("iterates until the inliers stay the same", () => {
    // K = 3, so r_K = 0.3. n′ = 10 gives s = 0.779, which keeps 6; n′ = 6 gives 0.3 / Φ⁻¹(3/4).
    const residuals = squares([9, 0.4, 0.1, 2, 0.6, 20, 0.3, 3, 0.2, 0.5]);
    expect(new Ikose(3, 10).scaleOf(residuals)).toBeCloseTo(0.3 / 0.6744897502, 8);
  });

  it("recovers the noise among 80% outliers", () => {
    const random = new Random(0);
    const residuals = Array.from({ length: 5000 }, (_, i) =>
      i < 1000 ? 2 * random.normal() : random.between(0, 1000),
    );
    expect(new Ikose(500, 5000).scaleOf(squares(residuals))).toBeCloseTo(2, 0);
  });

  it("gives exact points a scale above 0", () => {
    expect(new Ikose(2, 4).scaleOf(squares([0, 0, 0, 5]))).toBeGreaterThan(0);
  });
});

describe("the weight of a hyperedge", () => {
  it("uses the Epanechnikov kernel (equation 2)", () => {
    expect([0, 0.5, 1, 2].map((lambda) => squares([lambda]).sumEpanechnikov(1))).toEqual([
      0.75, 0.5625, 0, 0,
    ]);
  });

  it("has a bandwidth in proportion to the scale (equation 3)", () => {
    expect(bandwidth(2, 4)).toBeCloseTo(2.7819536771, 8);
  });

  it("is the density at 0 over the scale (equation 1)", () => {
    expect(hyperedgeWeight(squares([0, 1, 2, 3]), 2)).toBeCloseTo(0.0793263542, 8);
  });
});

describe("the entropy rule (equations 4 to 6)", () => {
  it("cuts a small case where it should", () => {
    // The gaps are 0, 2, 7, 8 and 9, with an entropy of 1.2805.
    expect(entropyThreshold([10, 8, 3, 2, 1])).toBeCloseTo(2.7744467522, 8);
  });

  it("keeps exactly the hyperedges with L + log p < 0", () => {
    const distinctWeights = fc.uniqueArray(fc.integer({ min: 1, max: 1000 }), { minLength: 3 });
    fc.assert(
      fc.property(distinctWeights, (weights) => {
        const gaps = weights.map((weight) => Math.max(...weights) - weight);
        const p = gaps.map((gap) => gap / gaps.reduce((a, b) => a + b));
        const entropy = -p.reduce((sum, q) => sum + (q > 0 ? q * Math.log(q) : 0), 0);
        const cut = entropyThreshold(weights);
        expect(weights.map((w) => w > cut)).toEqual(p.map((q) => entropy + Math.log(q) < 0));
      }),
    );
  });

  it("keeps hyperedges that all weigh the same", () => {
    expect(entropyThreshold([4, 4, 4])).toBeLessThan(4);
  });
});

describe("mutual information", () => {
  it("compares the shared vertices with chance", () => {
    const [a, b] = [vertexSetOf([0, 2, 4, 6], 10), vertexSetOf([1, 2, 3, 6, 9], 10)];
    expect(mutualInformation(a, b, 20)).toBeCloseTo(Math.log(2), 12);
    expect(mutualInformation(a, b, 10)).toBe(0);
    expect(mutualInformation(a, vertexSetOf([1, 7], 10), 10)).toBe(-Infinity);
  });
});
