import { describe, expect, it } from "vitest";
import { compareLabels } from "../../../../core/project/compare-labels.ts";
import { residualsTo } from "../../../../core/geometry/fit-model.ts";
import { median } from "../../../../core/order-statistics.ts";
import { explainFit, fitStructures } from "../../../../core/hf/fit.ts";
import { DEFAULT_FIT_SETTINGS } from "../../../../core/hf/settings.ts";
import { pointsFromRows } from "../../../../core/points.ts";
import { Random } from "../../../../core/random.ts";
import { generateMatches } from "../../../generators/generate-matches.ts";
import { generateCircles, generateLines } from "../../../../core/synthetic/generate-shapes.ts";
import { generateTracks } from "../../../generators/generate-tracks.ts";

const PAPER = { ...DEFAULT_FIT_SETTINGS, method: "paper", hypotheses: 2000 } as const;
const matches = (model, options = {}) =>
  generateMatches({ model, sizes: [90, 70, 60], outlierShare: 0.3, ...options });
const shapes = { count: 3, outliers: 60, noise: 0.3 };

function expectFound(scene, model, settings, maxErrorPercent) {
  const { labels, structures } = fitStructures(scene.points, model, { ...PAPER, ...settings });
  expect(structures).toHaveLength(new Set(scene.labels.filter(Boolean)).size);
  expect(compareLabels(labels, scene.labels).errorPercent).toBeLessThanOrEqual(maxErrorPercent);
}

describe("the paper's method", () => {
  it.each([
    ["homography", matches("homography"), 3],
    ["fundamental", matches("fundamental"), 3],
    ["line", generateLines(shapes), 12],
    ["circle", generateCircles(shapes), 12],
    ["motion", generateTracks({ sizes: [70, 60, 50] }), 3],
  ])("finds three structures of the %s model", (model, scene, maxErrorPercent) => {
    // Three points of one circle are rare among few samples.
    expectFound(scene, model, model === "circle" ? { hypotheses: null } : {}, maxErrorPercent);
  });

  it.each([
    [5, 0],
    [5, 1],
    [6, 0],
    [6, 1],
  ])("finds all of %i lines among 400 outliers, and no other (scene %i)", (count, seed) => {
    const { points, labels } = generateLines({ count, noise: 1.5, seed });
    const { structures } = fitStructures(points, "line", { ...PAPER, hypotheses: null });
    const residuals = structures.map(({ parameters }) => residualsTo("line", parameters, points));
    expect(structures).toHaveLength(count);
    for (let label = 1; label <= count; label++) {
      const medians = residuals.map((all) => median(all.filter((_, row) => labels[row] === label)));
      expect(Math.min(...medians)).toBeLessThan(1.5);
    }
  });

  it("leaves one plane without outliers whole", () => {
    expectFound(matches("homography", { sizes: [120], outlierShare: 0 }), "homography", {}, 3);
  });

  it("gives each track the label of its part", () => {
    const { points } = generateTracks({ sizes: [70, 60, 50], noise: 3 });
    const { result, trace } = explainFit(points, "motion", { ...PAPER, count: 3 });
    const parts = trace.partition.parts.map((part) => part || -1);
    expect(compareLabels(result.labels, parts).errorPercent).toBe(0);
  });

  it("labels exact matches exactly", () => {
    expectFound(matches("homography", { noise: 0 }), "homography", {}, 0);
  });

  it("labels every row of an input too large for the hypergraph", () => {
    const scene = matches("homography", { sizes: [9000, 6000] });
    expectFound(scene, "homography", { hypotheses: 400, ikoseRank: 2000 }, 3);
  });

  it.each([1, 2, 5])("gives %i structures when told to", (count) => {
    const { structures } = fitStructures(matches("homography").points, "homography", {
      ...PAPER,
      count,
    });
    expect(structures).toHaveLength(count);
  });

  it("follows K, C and the number of hypotheses, and traces each stage", () => {
    const { points } = matches("homography");
    const settings = { ...PAPER, hypotheses: 500, maxStructures: 2 };
    const { trace } = explainFit(points, "homography", { ...settings, ikoseRank: 30 });
    expect(trace.hypotheses).toHaveLength(500);
    expect(trace.hyperedges).toHaveLength(trace.hypotheses.filter(({ kept }) => kept).length);
    expect(trace.hyperedges.every(({ weight }) => weight > trace.pruningThreshold!)).toBe(true);
    expect(trace.partition.costs.map(({ count }) => count)).toEqual([1, 2]);
    expect(trace.representatives).toHaveLength(2);

    // A K beyond every plane's size reaches into the outliers.
    const loose = explainFit(points, "homography", { ...settings, ikoseRank: 250 }).trace;
    const minScale = ({ hyperedges }) => Math.min(...hyperedges.map(({ scale }) => scale));
    expect(minScale(loose)).toBeGreaterThan(10 * minScale(trace));
  });

  describe.each([
    ["homography", 4],
    ["fundamental", 4],
    ["line", 2],
    ["circle", 2],
    ["motion", 8],
  ] as const)("with the %s model", (model, dimension) => {
    const random = new Random(0);
    const rows = (count, value) =>
      Array.from({ length: count }, (_, i) =>
        Array.from({ length: dimension }, (_, j) => value(i, j)),
      );

    it.each([
      ["identical", rows(30, () => 5)],
      ["collinear", rows(30, (i, axis) => i * (axis + 1))],
      ["random", rows(40, () => random.next())],
      ...[3, 5, 6, 8, 9].map((count) => [String(count), rows(count, () => random.next())]),
    ])("gives finite numbers for %s points", (_, data) => {
      const settings = { ...PAPER, hypotheses: 100, ikoseRank: 20 };
      const { labels, doubt, structures } = fitStructures(
        pointsFromRows(data, dimension),
        model,
        settings,
      );
      const numbers = structures.flatMap(({ parameters, scale }) => [...parameters, scale]);
      expect([...numbers, ...doubt].every(Number.isFinite)).toBe(true);
      expect(new Set(labels.filter(Boolean))).toEqual(new Set(structures.map((s) => s.label)));
    });
  });
});
