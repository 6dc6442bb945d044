import { meanError } from "../../../../core/pipeline/evaluate-scene.ts";
import { pointSet, selectRows } from "../../../../core/points.ts";
import { Random } from "../../../../core/random.ts";
import { generateMatches } from "../../../generators/generate-matches.ts";
import { type Bench, SCENE_KINDS, scoreScene, TWO_VIEW_MODELS } from "../bench.ts";
import { fixed, section } from "../markdown.ts";

const same = (count: number, size: number) => Array(count).fill(size);

const RECIPES = {
  ...Object.fromEntries(
    [50, 500, 5000, 20_000].map((size) => [`One structure of ${size}`, { sizes: [size] }]),
  ),
  "3 of 100": { sizes: same(3, 100) },
  "3 of 100, no outliers": { sizes: same(3, 100), outlierShare: 0 },
  "3 of 100, 80% outliers": { sizes: same(3, 100), outlierShare: 0.8 },
  "3 of 100, no noise": { sizes: same(3, 100), noise: 0 },
  "3 of 100, 2 px of noise": { sizes: same(3, 100), noise: 2 },
  "3 of 100, 30% repeats": { sizes: same(3, 100), repeatShare: 0.3 },
  "3 of 20": { sizes: same(3, 20) },
  "3 of 5000": { sizes: same(3, 5000) },
  "2000, 200 and 30": { sizes: [2000, 200, 30] },
  "200, 50 and 10": { sizes: [200, 50, 10] },
  "6 of 100": { sizes: same(6, 100) },
  "12 of 100": { sizes: same(12, 100) },
};

export function generatedScene(model, recipe, seed: number) {
  const options = { model, noise: 0.5, outlierShare: 0.3, ...recipe, seed };
  return { name: "generated", model, ...generateMatches(options) };
}

export function generated(bench: Bench) {
  const rows = Object.entries(RECIPES).map(([name, recipe]) => [
    name,
    ...TWO_VIEW_MODELS.flatMap((model) => {
      const scores = bench.seeds.map((seed) => scoreScene(generatedScene(model, recipe, seed)));
      const rightCounts = scores.filter(({ found, expected }) => found === expected).length;
      return [fixed(meanError(scores)), `${rightCounts} of ${bench.runs}`];
    }),
  ]);
  return section(
    "Generated 3D scenes",
    "A new scene for each run, of 640 × 480 with 0.5 px of noise and 30% outliers unless stated.",
    ["Structures", ...TWO_VIEW_MODELS.flatMap((m) => [`${SCENE_KINDS[m]}: error`, "Right count"])],
    rows,
  );
}

const mapped = (map) => (scene) => ({
  ...scene,
  points: pointSet(scene.points.coordinates.map(map), scene.points.dimension),
});

const CHANGES = {
  "Rows shuffled": (scene) => {
    const order = new Random(1).permutation(scene.points.count);
    const labels = order.map((row) => scene.labels[row]);
    return { ...scene, points: selectRows(scene.points, order), labels };
  },
  "Scaled by 6": mapped((value) => 6 * value),
  "Scaled by 0.001": mapped((value) => 0.001 * value),
  "Origins shifted by thousands": mapped((value, i) => value + [5000, -3000, -700, 12_000][i % 4]),
};

export async function invariance(bench: Bench) {
  const recipe = { sizes: [300, 100, 40], repeatShare: 0.06 };
  const sets = {};
  for (const model of TWO_VIEW_MODELS) {
    sets[`AdelaideRMF ${SCENE_KINDS[model].toLowerCase()}`] = await bench.adelaide(model);
    sets[`Generated ${SCENE_KINDS[model].toLowerCase()}`] = [0, 1, 2].map((seed) =>
      generatedScene(model, recipe, seed),
    );
  }
  const errorOf = (scene) => bench.score(scene).errorPercent;
  const rows = Object.entries(CHANGES).map(([name, change]) => [
    name,
    ...Object.values(sets).map((scenes: object[]) =>
      fixed(Math.max(...scenes.map((scene) => Math.abs(errorOf(change(scene)) - errorOf(scene))))),
    ),
  ]);
  const note = "The largest change in any one scene's error, in percentage points.";
  return section("Invariance", note, ["Change", ...Object.keys(sets)], rows);
}
