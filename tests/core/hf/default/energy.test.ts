import fc from "fast-check";
import { expect, it } from "vitest";
import { MODELS } from "../../../../core/geometry/models.ts";
import { canonicalise } from "../../../../core/hf/canonical-points.ts";
import { energyOf } from "../../../../core/hf/default/energy/energy.ts";
import { Labelling } from "../../../../core/hf/default/energy/labelling.ts";
import { createProblem } from "../../../../core/hf/default/problem.ts";
import { settle } from "../../../../core/hf/default/search/descent.ts";
import { fuse } from "../../../../core/hf/default/search/fusion.ts";
import { searchAndFuse } from "../../../../core/hf/default/search/searches.ts";
import { TUNINGS } from "../../../../core/hf/default/tuning.ts";
import { DEFAULT_FIT_SETTINGS } from "../../../../core/hf/settings.ts";
import { generateLines } from "../../../../core/synthetic/generate-shapes.ts";
import { generateMatches } from "../../../generators/generate-matches.ts";

function search(model, scene, seed = 0) {
  const { points } = canonicalise(scene.points, seed);
  const problem = createProblem(points, MODELS[model], TUNINGS[model], seed);
  return searchAndFuse(problem, { settings: DEFAULT_FIT_SETTINGS, onProgress: () => undefined });
}

const scenes = fc.record({
  model: fc.constantFrom("homography", "fundamental", "line"),
  sizes: fc.array(fc.integer({ min: 15, max: 70 }), { minLength: 1, maxLength: 4 }),
  noise: fc.constantFrom(0.2, 0.7, 1.5),
  outlierShare: fc.constantFrom(0, 0.3, 0.6),
  seed: fc.nat(1000),
});

function searchOf(recipe) {
  const { model, sizes, noise, seed } = recipe;
  const lines = { count: sizes.length, outliers: 60, noise, seed };
  return search(model, model === "line" ? generateLines(lines) : generateMatches(recipe), seed);
}

it("never rises in a move or a fusion, and ends as that of the labels that are given", () => {
  let moves = 0;
  fc.assert(
    fc.property(scenes, (recipe) => {
      const { labelling, objective, searches, trace } = searchOf(recipe);
      const { steps } = trace();
      moves += steps.length - 1;
      steps.slice(1).forEach(({ energy }, i) => expect(energy).toBeLessThan(steps[i].energy));
      searches.slice(1).forEach(({ energy, fused }, i) => {
        expect(fused.energy).toBeLessThanOrEqual(Math.min(energy, searches[i].fused.energy));
      });

      // Built afresh, so that none of the sums that the search kept up to date is trusted.
      const afresh = Labelling.allOutliers(labelling.problem);
      labelling.structures.forEach((it, index) => afresh.add(it, labelling.rowsOf(index + 1)));
      expect(energyOf(afresh, objective)).toBeCloseTo(searches.at(-1).fused.energy, 1);
    }),
    { seed: 1, numRuns: 26 },
  );
  expect(moves).toBeGreaterThan(10);
});

it("is not lowered by a nat by another label for any one row", () => {
  fc.assert(
    fc.property(scenes, (recipe) => {
      const { labelling, objective } = searchOf(recipe);
      const others = Array.from(labelling.labels, (_, row) =>
        labelling.sizes.map((_, label) => {
          const changed = labelling.clone();
          changed.assign(Int32Array.of(row), label);
          return energyOf(changed, objective);
        }),
      );
      expect(Math.min(...others.flat())).toBeGreaterThan(energyOf(labelling, objective) - 1);
    }),
    { seed: 2, numRuns: 8 },
  );
});

it("fuses two searches that each lack another plane, but only by the partition", () => {
  const scene = generateMatches({ model: "homography", sizes: [80, 60, 40], outlierShare: 0.3 });
  const { labelling, objective } = search("homography", scene);
  const [first, second] = [1, 2].map((label) => {
    const lacking = labelling.clone();
    lacking.remove(label);
    return settle(lacking, objective);
  });
  expect(fuse(first, second, objective).labelling.structures).toHaveLength(3);
  const whole = { ...objective, partitions: false };
  expect(fuse(first, second, whole).labelling.structures).toHaveLength(2);
});
