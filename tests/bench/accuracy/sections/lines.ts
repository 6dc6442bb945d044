import { residualsTo } from "../../../../core/geometry/fit-model.ts";
import { median } from "../../../../core/order-statistics.ts";
import { generateLines } from "../../../../core/synthetic/generate-shapes.ts";
import { type Bench, mean, scoreScene } from "../bench.ts";
import { fixed, section } from "../markdown.ts";
import { LINE_COUNTS } from "../published.ts";

/** A line is found if half of its points lie within the noise of a fitted one; 68% lie so to the true one. */
const NOISE = 1.5;

/** A new scene for each run. */
export const lineScenes = (bench: Bench, count: number) =>
  bench.seeds.map((seed) => ({
    name: `${count} lines`,
    model: "line" as const,
    ...generateLines({ count, noise: NOISE, seed }),
  }));

export function scoreLines(scenes: ReturnType<typeof lineScenes>, variant = {}) {
  const runs = scenes.map((scene) => {
    const { results, errorPercent, expected, found } = scoreScene(scene, variant);
    const residuals = results[0].structures.map((s) =>
      residualsTo("line", s.parameters, scene.points),
    );
    const hits = scene.parameters.filter((_, index) =>
      residuals.some(
        (all) => median(all.filter((_, row) => scene.labels[row] === index + 1)) < NOISE,
      ),
    ).length;
    return { errorPercent, hits, isPerfect: hits === expected && found === expected };
  });
  return {
    perfectRuns: runs.filter(({ isPerfect }) => isPerfect).length,
    linesFound: mean(runs.map(({ hits }) => hits)),
    errorPercent: mean(runs.map(({ errorPercent }) => errorPercent)),
  };
}

export function lines(bench: Bench) {
  const rows = LINE_COUNTS.map((count) => {
    const { perfectRuns, linesFound, errorPercent } = scoreLines(lineScenes(bench, count));
    return [count, `${perfectRuns} of ${bench.runs}`, fixed(linesFound, 1), fixed(errorPercent)];
  });
  return section(
    "Lines among 400 outliers (the setting of the paper's Table 1)",
    "100 points a line at a noise of 1.5 in a square of 100, drawn anew for each run. Outliers that " +
      "fall on a line and points at a crossing cannot be told apart, so the error cannot reach 0.",
    ["Lines", "Every line and no other", "Lines found", "Error"],
    rows,
  );
}
