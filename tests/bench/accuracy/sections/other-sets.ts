import { readdir } from "node:fs/promises";
import type { LabelledScene } from "../../../../core/pipeline/evaluate-scene.ts";
import { reading } from "../../../../host/storage/files/disk.ts";
import type { Bench } from "../bench.ts";
import { fixed, section } from "../markdown.ts";

function sceneTable(bench: Bench, title: string, note: string, scenes: LabelledScene[]) {
  const rows = scenes.map((scene) => {
    const { errorPercent, found, expected, rightCounts } = bench.score(scene);
    const counts = [`${found} of ${expected}`, `${rightCounts} of ${bench.runs}`];
    return [scene.name, scene.points.count, ...counts, fixed(errorPercent)];
  });
  return section(title, note, ["Scene", "Points", "Structures", "Right count", "Error"], rows);
}

export async function points(bench: Bench) {
  const folder = bench.path("points");
  const scenes = [];
  for (const name of await reading(folder, () => readdir(folder))) {
    scenes.push(...(await bench.scenes(/^circle/i.test(name) ? "circle" : "line", "points", name)));
  }
  const note = "Toldo and Fusiello's sets. Outliers that fall on a shape count as errors.";
  return sceneTable(bench, "Lines and circles", note, scenes);
}

export async function large(bench: Bench) {
  const scenes = [
    ...(await bench.scenes("homography", "large", "boxesandbooks.txt")),
    ...(await bench.scenes("fundamental", "large", "pen.txt")),
    ...(await bench.scenes("fundamental", "large", "bag")),
  ];
  const note = "The outliers of `pen` and `bag` were marked by a 5 px model fit, not by people.";
  return sceneTable(bench, "Large photos", note, scenes);
}
