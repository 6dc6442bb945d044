import { describe, expect, it } from "vitest";
import { compareLabels } from "../../../../core/project/compare-labels.ts";
import { Alignment } from "../../../../core/hf/spectral/alignment.ts";
import { partitionHypergraph } from "../../../../core/hf/spectral/partition.ts";
import { hyperedge, plantedHypergraph } from "./hypergraphs.ts";

function align(rows, sizes = rows.map(() => 1)) {
  const alignment = new Alignment(Float64Array.from(sizes), rows[0].length);
  rows[0].forEach((_, j) => alignment.add(Float64Array.from(rows, (row) => row[j])));
  return alignment;
}

const atAngle = (degrees) => [Math.cos, Math.sin].map((f) => f((degrees * Math.PI) / 180));

describe("the alignment", () => {
  it("splits two parts that tie for the first column", () => {
    const { cost, winners } = align([atAngle(44), atAngle(-44)]);
    expect(cost).toBeCloseTo(1 / Math.cos(Math.PI / 180) ** 2, 6);
    expect(winners[0]).not.toBe(winners[1]);
  });

  it("reaches the least cost that a search over all angles finds", () => {
    const angles = [-50, -35, -20, 10, 40, 62];
    const sizes = [1, 4, 2, 1, 6, 2];
    const costAt = (turn) =>
      angles.reduce(
        (sum, angle, i) => sum + sizes[i] / Math.max(...atAngle(angle + turn).map((u) => u * u)),
        0,
      ) / 16;
    const least = Math.min(...Array.from({ length: 900 }, (_, step) => costAt(step / 10)));
    expect(align(angles.map(atAngle), sizes).cost).toBeCloseTo(least, 3);
  });
});

describe("partitionHypergraph", () => {
  it.each([
    { sizes: [60, 40], leak: 0 },
    { sizes: [200, 50, 30, 20], leak: 0 },
    { sizes: [50, 50, 50], leak: 0.01 },
    { sizes: [90, 70, 50, 40, 30], leak: 0.004 },
    { sizes: Array(14).fill(25), leak: 0.001 },
  ])("finds the planted parts $sizes (leak $leak)", ({ sizes, leak }) => {
    const { truth, hyperedges } = plantedHypergraph({ sizes, leak });
    const partition = partitionHypergraph(truth.length, hyperedges, { maxParts: 24, seed: 0 });
    expect(partition.partCount).toBe(sizes.length);
    expect(compareLabels(partition.parts, truth).errorPercent).toBe(0);
  });

  it("tries only the eigenvectors under a ceiling, and so keeps tiny parts whole", () => {
    const { truth, hyperedges } = plantedHypergraph({ sizes: [400, 50, 12, 8] });
    const options = { maxParts: 24, maxEigenvalue: 0.8, seed: 0 };
    const { parts, costs } = partitionHypergraph(truth.length, hyperedges, options);
    expect(costs).toHaveLength(4);
    expect(parts).toEqual(truth);
  });

  it("finds the least normalised cut (equations 7 and 8), which its relaxation bounds (9)", () => {
    const hyperedges = [
      hyperedge([0, 1, 2], 3),
      hyperedge([1, 2, 3], 2),
      hyperedge([3, 4], 1),
      hyperedge([4, 5, 6], 2),
      hyperedge([5, 6], 4),
    ];
    const normalisedCut = (isInA) => {
      let [cut, volumeA, volumeB] = [0, 0, 0];
      for (const { members, weight } of hyperedges) {
        const inA = members.filter(isInA).length;
        const inB = members.length - inA;
        cut += (weight * inA * inB) / members.length;
        volumeA += weight * inA;
        volumeB += weight * inB;
      }
      return cut * (1 / volumeA + 1 / volumeB);
    };
    const everyCut = Array.from({ length: 126 }, (_, i) =>
      normalisedCut((v) => ((i + 1) >> v) & 1),
    );
    // Only {3, 4} is cut, for 1/2, between volumes of 16 and 15.
    expect(Math.min(...everyCut)).toBeCloseTo((1 / 16 + 1 / 15) / 2, 12);

    const { parts, eigenvalues } = partitionHypergraph(7, hyperedges, { maxParts: 2, seed: 0 });
    expect(normalisedCut((v) => parts[v] === 1)).toBe(Math.min(...everyCut));
    expect(eigenvalues[1]).toBeLessThan(Math.min(...everyCut));
  });

  it("numbers parts by size, and gives each vertex its largest entry", () => {
    const hyperedges = [
      hyperedge([0, 1], 9),
      hyperedge([3, 4, 5]),
      hyperedge([]),
      hyperedge([2], 0),
    ];
    const partition = partitionHypergraph(6, hyperedges, { maxParts: 10, seed: 0 });
    expect([...partition.parts]).toEqual([2, 2, 0, 1, 1, 1]);
    const [half, third] = [Math.sqrt(1 / 2), Math.sqrt(1 / 3)];
    expect([...partition.embedding]).toEqual(
      [0, half, 0, half, 0, 0, third, 0, third, 0, third, 0].map((u) => expect.closeTo(u, 9)),
    );
    expect(partition.eigenvalues).toEqual([0, 0]);
  });

  it("joins the smallest components when fewer parts are asked for", () => {
    const { truth, hyperedges } = plantedHypergraph({ sizes: [80, 40, 10, 10] });
    const { parts } = partitionHypergraph(140, hyperedges, { maxParts: 10, parts: 3, seed: 0 });
    expect(parts).toEqual(truth.map((part) => Math.min(part, 3)));
  });

  it("gives no part without hyperedges, and one for copies of one hyperedge", () => {
    const options = { maxParts: 10, seed: 0 };
    expect(partitionHypergraph(2, [], options)).toMatchObject({ partCount: 0, costs: [] });
    const copies = Array.from({ length: 50 }, (_, i) => hyperedge([0, 1, 2], 1 + i));
    expect([...partitionHypergraph(4, copies, options).parts]).toEqual([1, 1, 1, 0]);
  });
});
