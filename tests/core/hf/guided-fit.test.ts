import { describe, expect, it } from "vitest";
import { compareLabels } from "../../../core/project/compare-labels.ts";
import { fitStructures } from "../../../core/hf/fit.ts";
import { growStructure } from "../../../core/hf/grow.ts";
import { UNPINNED } from "../../../core/hf/result.ts";
import { DEFAULT_FIT_SETTINGS } from "../../../core/hf/settings.ts";
import { generateMatches } from "../../generators/generate-matches.ts";

describe.each(["homography", "fundamental"])("%s", (model) => {
  const { points, labels: truth } = generateMatches({
    model,
    sizes: [150, 100, 60],
    outlierShare: 0.3,
    seed: 4,
  });
  const rowsOf = (label) => truth.map((_, row) => row).filter((row) => truth[row] === label);

  function fitWith(pins) {
    const pinned = new Int32Array(points.count).fill(UNPINNED);
    for (const [rows, label] of pins) for (const row of rows) pinned[row] = label;
    const locks = {
      labels: pinned.map((label) => Math.max(0, label)),
      locked: Uint8Array.from(pinned, (label) => +(label !== UNPINNED)),
    };
    const result = fitStructures(points, model, DEFAULT_FIT_SETTINGS, { locks });
    expect(
      result.labels.filter((label, row) => pinned[row] !== UNPINNED && pinned[row] !== label),
    ).toHaveLength(0);
    return result;
  }
  const shareWith = ({ labels }, rows, label) =>
    rows.filter((row) => labels[row] === label).length / rows.length;

  it("gives a whole structure the label that two of its rows are pinned to", () => {
    const result = fitWith([[rowsOf(3).subarray(0, 2), 7]]);
    expect(shareWith(result, rowsOf(3), 7)).toBeGreaterThan(0.9);
    expect(result.structures.map(({ label }) => label)).toEqual([1, 2, 7]);
    expect(result.doubt[rowsOf(3)[0]]).toBe(0);
  });

  it("does not bring back a structure that is pinned as outliers", () => {
    expect(fitWith([[rowsOf(2), 0]]).structures).toHaveLength(2);
  });

  it("keeps apart two labels that are pinned on one structure", () => {
    const x = (row) => points.coordinates[4 * row];
    const rows = rowsOf(1).sort((a, b) => x(a) - x(b));
    const result = fitWith([
      [rows.subarray(0, 30), 1],
      [rows.subarray(-30), 2],
    ]);
    expect(result.structures).toHaveLength(4);
    expect(shareWith(result, rows, 1) + shareWith(result, rows, 2)).toBeGreaterThan(0.95);
  });

  it("keeps a pin that no model fits, and is not misled by it", () => {
    const result = fitWith([[rowsOf(0).subarray(0, 2), 9]]);
    expect(compareLabels(result.labels, truth).errorPercent).toBeLessThan(3);
  });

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
