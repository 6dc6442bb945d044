import { expect, test } from "vitest";
import { residualsTo } from "../../../core/geometry/fit-model.ts";
import { sequentialRansac, stopUnder } from "../../../core/geometry/sequential-ransac.ts";
import { firstRows } from "../../../core/points.ts";
import { compareLabels } from "../../../core/project/compare-labels.ts";
import { structureFaults } from "../../../core/project/structure-faults.ts";
import { generateCircles, generateLines } from "../../../core/synthetic/generate-shapes.ts";
import { generateMatches } from "../../generators/generate-matches.ts";
import { generateTracks } from "../../generators/generate-tracks.ts";

const SHAPES = { count: 3, size: 60, outliers: 30, noise: 0.3 };
const MATCHES = { sizes: [70, 60, 50], noise: 0.3, outlierShare: 0.1 };
const SCENES = {
  line: [generateLines(SHAPES), 0.9],
  circle: [generateCircles(SHAPES), 0.9],
  homography: [generateMatches({ model: "homography", ...MATCHES }), 1.2],
  fundamental: [generateMatches({ model: "fundamental", ...MATCHES }), 1],
  // These tracks are in perspective, and leave their affine subspace by up to 7 px.
  motion: [generateTracks({ frames: 15, ...MATCHES }), 9],
};

test.each(Object.keys(SCENES))("%s: right at a good threshold, merging far above it", (model) => {
  const [{ points, labels }, threshold] = SCENES[model];
  const [right, loose] = sequentialRansac({
    points,
    model,
    thresholds: [threshold, 100 * threshold],
    seed: 0,
  });
  const stopped = stopUnder(right, 25);
  expect(stopped.structures).toHaveLength(3);
  expect(compareLabels(stopped.labels, labels).errorPercent).toBeLessThan(12);
  expect(structureFaults(loose.labels, labels).merged).toBeGreaterThan(1);

  // Each row goes to the first model that has it within the threshold.
  const residuals = right.structures.map(({ parameters }) =>
    residualsTo(model, parameters, points),
  );
  expect(right.labels).toEqual(
    labels.map((_, row) => 1 + residuals.findIndex((all) => all[row] < threshold)),
  );
});

test("a tight threshold splits, and a run depends on its seed alone", () => {
  const [{ points, labels }] = SCENES.line;
  const run = (thresholds, seed) =>
    sequentialRansac({ points, model: "line", thresholds, seed }).at(-1);
  expect(structureFaults(run([0.1], 0).labels, labels).split).toBe(3);
  expect(run([5, 0.1], 0)).toEqual(run([0.1], 0));
  expect(run([0.1], 1)).not.toEqual(run([0.1], 0));
});

test.each([0, 3, 4, 7])("%i matches give no plane", (count) => {
  const points = firstRows(SCENES.homography[0].points, count);
  expect(sequentialRansac({ points, model: "homography", thresholds: [1e6], seed: 0 })).toEqual([
    { threshold: 1e6, labels: new Int32Array(count), structures: [] },
  ]);
});

test.each([
  ["2222 1111 0000", {}],
  ["1133 2222 0000", { split: 1 }],
  ["1111 1111 0000", { merged: 2 }],
  ["1111 0000 0000", { missed: 1, leftOut: 4 }],
  ["1110 2222 3330", { spurious: 1, leftOut: 1, takenIn: 3 }],
])("the faults of %s against 1111 2222 0000", (found, faults) => {
  const labelsOf = (text) => Int32Array.from(text.replaceAll(" ", ""), Number);
  expect(structureFaults(labelsOf(found), labelsOf("1111 2222 0000"))).toEqual({
    ...{ split: 0, merged: 0, missed: 0, spurious: 0, leftOut: 0, takenIn: 0 },
    ...faults,
  });
});
