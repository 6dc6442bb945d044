import { expect, it } from "vitest";
import { structureLabels } from "../../../core/match-structures.ts";
import { compareLabels } from "../../../core/project/compare-labels.ts";
import { residualsTo } from "../../../core/geometry/fit-model.ts";
import { fitStructures } from "../../../core/hf/fit.ts";
import { DEFAULT_FIT_SETTINGS } from "../../../core/hf/settings.ts";
import { pointsFromRows } from "../../../core/points.ts";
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
  const { structures } = fit(points, "homography", { lens: null });
  expect(structures.length).toBeGreaterThan(1);
  expect(fit(points, "homography").structures).toHaveLength(1);
});

it.each([0, 1, 2])("keeps a room whole through a fisheye lens of 135° (%d)", (seed) => {
  const random = new Random(seed);
  const pixel = ([x, y, z]) => {
    const scale = (340 * Math.atan2(Math.hypot(x, y), z)) / Math.hypot(x, y);
    return [x, y].map((value) => scale * value + 0.2 * random.normal());
  };
  const [cos, sin] = [Math.cos(0.25), Math.sin(0.25)];
  const rows = Array.from({ length: 1500 }, () => {
    const [u, v] = [random.between(-400, 400), random.between(-300, 300)];
    const angle = Math.hypot(u, v) / 340;
    const ray = [...[u, v].map((it) => (it * Math.sin(angle)) / Math.hypot(u, v)), Math.cos(angle)];
    const distance = Math.min(...[4, 1.5, 6].map((wall, axis) => wall / Math.abs(ray[axis])));
    const [x, y, z] = ray.map((it) => it * distance);
    return [...pixel([x, y, z]), ...pixel([cos * x + sin * z - 0.6, y + 0.05, cos * z - sin * x])];
  }).filter(([, , u, v]) => Math.abs(u) < 400 && Math.abs(v) < 300);
  const { structures } = fit(pointsFromRows(rows, 4), "fundamental");
  expect(structures).toHaveLength(1);
  expect(structures[0].size).toBeGreaterThan(0.97 * rows.length);
});

it("finds a mover although the background's tracks go on behind it", () => {
  const random = new Random(0);
  const match = (x, y, u, v) => [x, y, x + u, y + v].map((it) => it + 0.3 * random.normal());
  const background = Array.from({ length: 110 }, () => {
    const [x, y] = [random.between(0, 640), random.between(0, 480)];
    return match(x, y, random.between(5, 25), -4);
  });
  const mover = Array.from({ length: 50 }, () => {
    const [x, y] = [random.between(60, 260), random.between(220, 420)];
    return match(x, y, 280 - 0.1 * y + random.between(0, 6), 0.1 * x);
  });
  const { structures } = fit(pointsFromRows([...background, ...mover], 4), "fundamental");
  expect(structures).toMatchObject([{ size: 110 }, { size: 50 }]);
});

it("finds an object of a dozen matches among more mismatches", () => {
  const recipe = { model: "fundamental", sizes: [12], outlierShare: 0.6, noise: 3 };
  const found = (ablation?) =>
    [0, 1, 3, 7].filter(
      (seed) =>
        fit(generateMatches({ ...recipe, seed }).points, "fundamental", ablation).structures[0],
    ).length;
  expect(found()).toBeGreaterThan(found({ sparseCount: 0 }));
});

it("counts twelve small objects, of which some two fit one F", () => {
  const recipe = { model: "fundamental", sizes: Array(12).fill(100), outlierShare: 0.3 };
  expect(fit(generateMatches(recipe).points, "fundamental").structures).toHaveLength(12);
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
