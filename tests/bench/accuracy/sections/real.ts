import { readFile } from "node:fs/promises";
import type { ModelName } from "../../../../core/geometry/model-name.ts";
import { pointsToRows } from "../../../../core/points.ts";
import { native } from "../../speed/native.ts";
import type { Bench } from "../bench.ts";
import { cached } from "../disk-cache.ts";
import { section } from "../markdown.ts";
import type { Scene } from "../real-scenes.ts";
import { chosenSets, scoreCopies, scoreFits } from "../real-sets.ts";

export async function real(bench: Bench) {
  const opencv = [
    native("version"),
    await readFile(new URL("../../speed/native.py", import.meta.url)),
  ];
  const fitSequentially = async ({ points }: Scene, model: ModelName) => {
    const job = { rows: pointsToRows(points!), model };
    const { labels, structures } = await cached([...opencv, job], () => native("labels", job));
    return { labels: Int32Array.from(labels), structures };
  };

  const rows = [];
  for (const [set, { model, figures }] of chosenSets(bench)) {
    const copies = await bench.real(set);
    for (const figure of figures) {
      const { scenes, mean, worst } = await scoreFits(copies, model, figure);
      const sequential = figure.isOursAlone
        ? null
        : await scoreCopies(copies, figure, (scene) => fitSequentially(scene, model));
      rows.push([`\`${set}\``, figure.name, scenes, mean, worst, sequential?.mean ?? ""]);
    }
  }
  return section(
    "Real scenes",
    "Both fitters get the same matches. Pairfit also gets the focal length of `cameras` and `indoor`.",
    ["Set", "Figure", "Scenes", "Pairfit", "Worst scene", "OpenCV sequential"],
    rows,
  );
}
