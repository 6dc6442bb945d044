import { describe, expect, it } from "vitest";
import { growStructure } from "../../../core/hf/grow.ts";
import { generateMatches } from "../../generators/generate-matches.ts";

describe.each(["homography", "fundamental"])("%s", (model) => {
  const { points, labels: truth } = generateMatches({
    model,
    sizes: [150, 100, 60],
    outlierShare: 0.3,
    seed: 4,
  });
  const rowsOf = (label) => truth.map((_, row) => row).filter((row) => truth[row] === label);

  const grow = (labels, selection, locked = new Uint8Array(points.count)) =>
    growStructure({ points, model, labels, locked, selection: Int32Array.from(selection) });
  const lasso = [...rowsOf(3).subarray(0, 12), ...rowsOf(0).subarray(0, 6)];

  it.each([
    ["was missed", (label) => label % 3],
    ["was swallowed", (label) => Math.min(label, 2)],
    ["is known", (label) => label],
    ["is among no labels at all", () => 0],
  ])("grows a structure that %s from a lasso with wrong matches", (_, relabel) => {
    const grown = grow(truth.map(relabel), lasso);
    const right = grown.filter((row) => truth[row] === 3).length;
    expect(right).toBeGreaterThan(55);
    expect(grown.length - right).toBeLessThan(5);
  });

  it("leaves locked rows out of a grown structure", () => {
    const locked = new Uint8Array(points.count);
    const held = rowsOf(3).subarray(-10);
    for (const row of held) locked[row] = 1;
    const grown = grow(
      truth.map((label) => label % 3),
      lasso,
      locked,
    );
    expect(grown.length).toBeGreaterThan(40);
    expect(grown.filter((row) => held.includes(row))).toHaveLength(0);
  });

  it("grows nothing from outliers or from nothing", () => {
    expect(grow(truth, rowsOf(0).subarray(0, 15))).toHaveLength(0);
    expect(grow(truth, [])).toHaveLength(0);
  });
});
