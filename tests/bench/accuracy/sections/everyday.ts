import { meanError } from "../../../../core/pipeline/evaluate-scene.ts";
import { EVERYDAY_SCENES } from "../../../generators/everyday-scenes.ts";
import { type Bench, scoreScene } from "../bench.ts";
import { fixed, section } from "../markdown.ts";

/** No constant was chosen on a scene with this seed or a higher one. */
const FIRST_UNSEEN_SEED = 5000;

const everydayScenes = (bench: Bench, name: string) =>
  bench.seeds.map((seed) => {
    const { model, generate } = EVERYDAY_SCENES[name];
    return { name, model, ...generate(FIRST_UNSEEN_SEED + seed) };
  });

export function everyday(bench: Bench) {
  const rows = Object.entries(EVERYDAY_SCENES).map(([name, { model }]) => {
    const scores = everydayScenes(bench, name).map((scene) => scoreScene(scene));
    const rightCounts = scores.filter(({ found, expected }) => found === expected).length;
    const letter = model === "homography" ? "H" : "F";
    return [name, letter, fixed(meanError(scores)), `${rightCounts} of ${bench.runs}`];
  });
  return section(
    "Generated everyday scenes",
    "A new scene for each run, with occlusion, clumps of matches and heavy-tailed noise.",
    ["Scene", "Model", "Error", "Right count"],
    rows,
  );
}
