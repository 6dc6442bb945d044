import { describe, expect, it } from "vitest";
import { line } from "../../../../core/geometry/line.ts";
import { fuseDuplicates } from "../../../../core/hf/paper/duplicates.ts";
import {
  expandHyperedges,
  inlierFinder,
  weighHypotheses,
} from "../../../../core/hf/paper/expansion.ts";
import { labelInliers, labelParts } from "../../../../core/hf/paper/inliers.ts";
import {
  representEveryPart,
  selectRepresentatives,
} from "../../../../core/hf/paper/representatives.ts";
import { sampleHypotheses } from "../../../../core/hf/paper/sampling.ts";
import { listOf, vertexSetOf } from "../../../../core/hf/vertex-set.ts";
import { pointsFromRows } from "../../../../core/points.ts";
import { Random } from "../../../../core/random.ts";

const atHeights = (heights) =>
  pointsFromRows(
    heights.map((y, x) => [x, y]),
    2,
  );

/** The level line y = height, with inliers within `reach` of it. */
const level = (height, reach, weight, members = []) => ({
  sample: new Int32Array(),
  parameters: Float64Array.of(0, 1, -height),
  scale: reach / 2.5,
  weight,
  vertices: vertexSetOf(members, 100),
});
const holding = (members, weight) => level(0, 1, weight, members);
const alone = (hyperedge) => ({ parts: [0], representative: hyperedge, hyperedges: [hyperedge] });

describe("proximity sampling", () => {
  it("picks a neighbour with a probability of exp(−d²/σ²)", () => {
    const points = pointsFromRows(
      [
        [0, 0],
        [0.1, 0],
        [0, 0.2],
        [1, 1],
      ],
      2,
    );
    const seconds = sampleHypotheses(points, line, 20_000, new Random(0))
      .filter(({ sample }) => sample[0] === 0)
      .map(({ sample }) => sample[1]);
    const [near, middle, far] = [1, 2, 3].map((row) => seconds.filter((s) => s === row).length);
    expect(near + middle).toBe(5000);
    expect(far).toBe(0);
    expect(Math.log(near / middle)).toBeCloseTo((0.2 ** 2 - 0.1 ** 2) / 0.3 ** 2, 1);
  });
});

describe("hyperedge expansion", () => {
  const points = atHeights([9, 0, 0.4, -0.1, 2, 0.6, 20, -0.3, 3, 0.2, 0.5, 0]);
  const hypothesis = { sample: Int32Array.of(11, 1), parameters: Float64Array.of(0, 1, 0) };
  const weighted = weighHypotheses(points, line, [hypothesis], 3);

  it("leaves the sample out of the scale, but in the hyperedge", () => {
    const [hyperedge] = expandHyperedges(points, line, weighted, 2.5);
    expect(hyperedge.scale).toBeCloseTo(0.3 / 0.6744897502, 8);
    expect([...listOf(hyperedge.vertices)]).toEqual([1, 2, 3, 5, 7, 9, 10, 11]);
  });

  it("reaches as many scales as it is told to", () => {
    const [hyperedge] = expandHyperedges(points, line, weighted, 1);
    expect([...listOf(hyperedge.vertices)]).toEqual([1, 2, 3, 7, 9, 11]);
  });
});

describe("representatives", () => {
  const partition = { parts: Int32Array.of(1, 1, 1, 2, 2, 3), partCount: 3 };
  const [a, b, c, d] = [
    holding([0, 1], 1),
    holding([0, 1, 3], 2),
    holding([3, 4], 5),
    holding([3, 4, 5], 3),
  ];
  const selected = selectRepresentatives([a, b, c, d], partition);

  it("are the heaviest hyperedges that lie mostly in each part", () => {
    expect(selected).toEqual([
      { parts: [2], representative: c, hyperedges: [c, d] },
      { parts: [1], representative: b, hyperedges: [b, a] },
    ]);
  });

  it("are borrowed for the other parts when the count is given", () => {
    expect(representEveryPart(selected, partition).map((s) => s.representative)).toEqual([c, b, d]);
  });
});

describe("duplicates", () => {
  /** The parts that end up together, of representatives that hold these ranges of 100 vertices. */
  const fusedParts = (...ranges: [number, number][]) =>
    fuseDuplicates(
      ranges.map(([from, to], index) => ({
        ...alone(
          holding(
            Array.from({ length: to - from }, (_, i) => from + i),
            1,
          ),
        ),
        parts: [index + 1],
      })),
      100,
    ).map(({ parts }) => parts);

  it("take their hyperedges to the representative that they duplicate", () => {
    const [first, crossing, copy] = [
      holding([0, 1, 2, 3], 3),
      holding([3, 4, 5, 6], 2),
      holding([0, 1, 2], 1),
    ];
    const fused = fuseDuplicates([first, crossing, copy].map(alone), 10);
    expect(fused.map(({ hyperedges }) => hyperedges)).toEqual([[first, copy], [crossing]]);
  });

  it("must share a quarter of their information, and not just more than chance", () => {
    // Chance has two sets of 20 share 4 vertices, and the threshold is 4 · 5^¼ = 5.98.
    expect(fusedParts([0, 20], [15, 35])).toEqual([[1], [2]]);
    expect(fusedParts([0, 20], [14, 34])).toEqual([[1, 2]]);
  });

  it("need share no more than chance with a hyperedge that holds most vertices", () => {
    expect(fusedParts([0, 60], [48, 68])).toEqual([[1, 2]]);
    expect(fusedParts([0, 60], [49, 69])).toEqual([[1], [2]]);
    expect(fusedParts([0, 100], [0, 10])).toEqual([[1, 2]]);
  });
});

describe("the inliers of a sub-hypergraph", () => {
  const points = atHeights([0.5, 1.5, 2.5, 3.5, 9]);
  const inliersOf = inlierFinder(points, line, 2.5);
  const [tight, wide, widest] = [level(0, 1, 7), level(0, 2, 2), level(0, 4, 1)];
  const low = { parts: [1], representative: tight, hyperedges: [tight, wide, widest] };

  it.each([
    [null, [1, 0, 0, 0, 0]],
    [0.2, [1, 1, 0, 0, 0]],
    [0, [1, 1, 1, 1, 0]],
  ])("are connected by more than the share %s of its weight", (share, labels) => {
    expect([...labelInliers(points, line, [low], share, inliersOf)]).toEqual(labels);
  });

  it("go to the nearest representative where two overlap", () => {
    expect([...labelInliers(points, line, [low, alone(level(4, 3, 1))], 0, inliersOf)]).toEqual([
      1, 1, 2, 2, 0,
    ]);
  });

  it("go with their part if asked, unless it is not retained or they have none", () => {
    const retained = [{ ...low, parts: [2, 4] }, low];
    const labels = labelParts(
      Int32Array.of(1, 2, 0, 2, 1, 0),
      retained,
      Int32Array.of(1, 2, 4, 3, 0, 0),
    );
    expect([...labels]).toEqual([2, 1, 1, 2, 1, 0]);
  });
});
