import { expect, it } from "vitest";
import { structureLabels } from "../../../core/match-structures.ts";
import { compareLabels } from "../../../core/project/compare-labels.ts";
import { residualsTo } from "../../../core/geometry/fit-model.ts";
import { fitStructures } from "../../../core/hf/fit.ts";
import { DEFAULT_FIT_SETTINGS } from "../../../core/hf/settings.ts";
import { Random } from "../../../core/random.ts";
import { EVERYDAY_SCENES } from "../../generators/everyday-scenes.ts";
import { generateMatches } from "../../generators/generate-matches.ts";

const fit = (points, model, ablation?) =>
  fitStructures(points, model, DEFAULT_FIT_SETTINGS, { ablation });

/** The share of a true structure's matches that its partner among the found ones holds. */
function leastRecall(found, truth) {
  const wrong = new Set(compareLabels(found, truth).differing);
  const recalls = structureLabels(truth).map(
    (label) =>
      truth.filter((one, row) => one === label && !wrong.has(row)).length /
      truth.filter((one) => one === label).length,
  );
  return Math.min(...recalls);
}

/** About one such scene in ten is ambiguous, so one of four may fail. */
function expectMostlyRight(generate, model) {
  const failed = [4, 5, 6, 7].filter((seed) => {
    const scene = generate(seed);
    const { labels, structures } = fit(scene.points, model);
    const isCounted = structures.length === structureLabels(scene.labels).length;
    const { errorPercent } = compareLabels(labels, scene.labels);
    return !isCounted || errorPercent > 3 || leastRecall(labels, scene.labels) < 0.75;
  });
  expect(failed.length, `Seeds ${failed}`).toBeLessThanOrEqual(1);
}

it.each(Object.entries(EVERYDAY_SCENES))("finds what is in %s", (_, { model, generate }) => {
  expectMostlyRight(generate, model);
});

it("keeps a still scene whole behind a lens that its F could mimic", () => {
  const { points } = EVERYDAY_SCENES["courtyard-through-lens"].generate(5);
  expect(fit(points, "fundamental").structures).toHaveLength(1);
});

it("would cut a distorted wall in pieces without the lens", () => {
  const { points } = EVERYDAY_SCENES["wall-through-lens"].generate(2);
  const { structures } = fit(points, "homography", { without: ["lens"], tolerance: 0 });
  expect(structures.length).toBeGreaterThan(1);
  expect(fit(points, "homography", { tolerance: 0 }).structures).toHaveLength(1);
});

it("finds motions of 2,000, 200 and 30 matches", () => {
  const recipe = { model: "fundamental", sizes: [2000, 200, 30], outlierShare: 0.3 };
  expectMostlyRight((seed) => generateMatches({ ...recipe, seed }), "fundamental");
});

it.each(["homography", "fundamental"])("is sure of no inlier far from its %s", (model) => {
  const { points } = generateMatches({ model, sizes: [600, 400], outlierShare: 0.1 });
  // Slips of all sizes, each among right neighbours that vouch for it.
  const random = new Random(0);
  for (let row = 0; row < 80; row++) {
    for (const axis of [2, 3]) points.coordinates[4 * row + axis] += (row / 3) * random.normal();
  }
  const { labels, doubt, structures } = fit(points, model);
  expect(structures).toHaveLength(2);
  for (const { label, parameters } of structures) {
    const residuals = residualsTo(model, parameters, points);
    const sure = residuals.filter((_, row) => labels[row] === label && doubt[row] < 0.2);
    expect(sure.length).toBeGreaterThan(300);
    expect(Math.max(...sure)).toBeLessThan(8);
  }
});
