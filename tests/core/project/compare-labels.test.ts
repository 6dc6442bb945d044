import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { pointsFromRows } from "../../../core/points.ts";
import { compareLabels, confusionMatrix } from "../../../core/project/compare-labels.ts";
import { pairRows } from "../../../core/project/pair-rows.ts";
import { matchRows } from "../../host/fixtures/samples.ts";

const compare = (found, truth) => compareLabels(Int32Array.from(found), Int32Array.from(truth));

function permutations(items) {
  if (items.length === 0) return [[]];
  return items.flatMap((item, i) => permutations(items.toSpliced(i, 1)).map((p) => [item, ...p]));
}

describe("compareLabels", () => {
  it("ignores how structures are numbered", () => {
    const { errorPercent, pairing } = compare([7, 7, 0, 2], [1, 1, 0, 5]);
    expect(errorPercent).toBe(0);
    expect(Object.fromEntries(pairing)).toEqual({ 0: 0, 7: 1, 2: 5 });
  });

  it("pairs outliers only with outliers", () => {
    expect(compare([0, 0, 1, 1], [1, 1, 0, 0]).errorPercent).toBe(100);
  });

  it("counts the smaller piece of a split structure as wrong", () => {
    const { differing, pairing } = compare([1, 1, 1, 2], [1, 1, 1, 1]);
    expect([...differing]).toEqual([3]);
    expect(pairing.has(2)).toBe(false);
  });

  it("leaves out rows whose true label is unknown", () => {
    expect(compare([1, 1, 0, 2], [1, -1, 1, -1]).errorPercent).toBe(50);
    expect(compare([1], [-1]).errorPercent).toBe(0);
  });

  it("refuses labels of different lengths", () => {
    expect(() => compare([1], [1, 1])).toThrow("Expected 2 labels to compare, got 1");
  });

  it("finds the best of all pairings", () => {
    const label = fc.integer({ min: 0, max: 4 });
    const pairings = permutations([1, 2, 3, 4]).map((order) => [0, ...order]);
    fc.assert(
      fc.property(fc.array(fc.tuple(label, label), { maxLength: 30 }), (rows) => {
        const wrong = pairings.map((to) => rows.filter(([a, b]) => to[a] !== b).length);
        const { differing } = compare(
          rows.map(([found]) => found),
          rows.map(([, truth]) => truth),
        );
        expect(differing.length).toBe(Math.min(...wrong));
      }),
    );
  });
});

describe("confusionMatrix", () => {
  /** From rows of: found label, true label, how often. */
  function matrixOf(...cells: number[][]) {
    const [found, truth] = [0, 1].map((side) =>
      Int32Array.from(cells.flatMap((cell) => Array(cell[2]).fill(cell[side]))),
    );
    return confusionMatrix(found, truth, compareLabels(found, truth).pairing);
  }

  it("gives Cohen's kappa, whatever the numbering", () => {
    // p₀ = 35/50, and pₑ = (25 · 30 + 25 · 20) / 50² = 1/2.
    expect(matrixOf([4, 1, 20], [4, 0, 5], [0, 1, 10], [0, 0, 15], [4, -1, 9]).kappa).toBeCloseTo(
      0.4,
      12,
    );
    expect(matrixOf([1, 2, 5]).kappa).toBeNull();
  });

  it("puts paired structures on the diagonal, then the others, then the outliers", () => {
    const { found, truth, count } = matrixOf([1, 9, 2], [2, 9, 6], [3, 5, 4], [0, 1, 3], [0, 0, 1]);
    expect([found, truth]).toEqual([
      [2, 3, 1, 0],
      [9, 5, 1, 0],
    ]);
    expect([count(1, 9), count(0, 1), count(3, 9)]).toEqual([2, 3, 0]);
  });
});

describe("pairRows", () => {
  const labelled = (rows: number[][], change = (value: number) => value) => ({
    points: pointsFromRows(
      rows.map((row) => row.slice(0, -1).map(change)),
      rows[0].length - 1,
    ),
    labels: Int32Array.from(rows, (row) => row.at(-1)),
  });
  const rows = matchRows().map((row) => row.map((value, at) => (at < 4 ? 8 * value : value)));
  const own = labelled(rows);

  it.each<[string, (value: number) => number]>([
    ["MATLAB's origin", (value) => value + 1],
    ["COLMAP's origin", (value) => value + 0.5],
    ["an origin one lower, in single precision", (value) => Math.fround(value - 1)],
    ["five significant digits", (value) => Number((value + 1).toPrecision(5))],
    ["whole pixels", (value) => Math.round(value + 1)],
  ])("pairs rows in another order, with %s", (_, change) => {
    const other = labelled(rows.toReversed(), change);
    expect(pairRows(own, other)).toEqual({ labels: own.labels, extra: 0 });
  });

  it("pairs two files that are each rounded in their own way", () => {
    const first = labelled(rows, (value) => Number(value.toPrecision(5)));
    const second = labelled(rows, (value) => Number(value.toFixed(1)));
    expect(pairRows(first, second).labels).toEqual(own.labels);
  });

  it("counts the rows that only one has, and pairs none with a mere neighbour", () => {
    const near = rows[1].with(0, rows[1][0] + 0.2);
    const { labels, extra } = pairRows(own, labelled([rows[50], rows[0], near]));
    expect([labels[0], labels[1], labels[50], extra]).toEqual([1, -1, 2, 1]);
    expect(
      pairRows(
        own,
        labelled(rows, (value) => value + 3),
      ),
    ).toBeNull();
  });

  it("pairs repeats with different labels one to one", () => {
    const repeated = [...rows, rows[0].with(4, 0), rows[0].with(4, 2)];
    const paired = pairRows(labelled(repeated), labelled(repeated.toReversed()));
    expect(paired.labels).toEqual(labelled(repeated).labels);
  });

  it("neither shifts plain points nor takes their unit for a pixel", () => {
    const points = rows.map(([x, y, , , label]) => [x / 2000, y / 2000, label]);
    expect(
      pairRows(
        labelled(points),
        labelled(points, (value) => value + 1),
      ),
    ).toBeNull();
    expect(
      pairRows(
        labelled(points),
        labelled(points, (value) => value + 0.002),
      ),
    ).toBeNull();
    const rounded = labelled(points, (value) => Number(value.toFixed(3)));
    expect(pairRows(labelled(points), rounded).labels).toEqual(own.labels);
  });
});
