import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { compareLabels } from "../../../core/project/compare-labels.ts";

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
