import { readdir } from "node:fs/promises";
import { structureLabels } from "../../../../core/evaluation/compare-labels.ts";
import type { LabelledScene } from "../../../../core/evaluation/evaluate-scene.ts";
import { chooseModel } from "../../../../core/formats/choose-model.ts";
import { fitAsRequested } from "../../../../core/hf/auto-model.ts";
import { DEFAULT_FIT_SETTINGS } from "../../../../core/hf/settings.ts";
import { reading } from "../../../../host/files/disk.ts";
import type { Bench } from "../bench.ts";
import { section } from "../markdown.ts";

async function realScenes(bench: Bench, set: string) {
  const folder = bench.path("real", set);
  const scenes: LabelledScene[] = [];
  for (const name of await reading(folder, () => readdir(folder))) {
    scenes.push(...(await bench.scenes("fundamental", "real", set, name, "matches.csv")));
  }
  return scenes;
}

export async function autoModel(bench: Bench) {
  const sets = {
    "AdelaideRMF, planes": await bench.adelaide("homography"),
    "AdelaideRMF, motions": await bench.adelaide("fundamental"),
    Tabletop: await realScenes(bench, "tabletop"),
    Driving: await realScenes(bench, "driving"),
  };
  const share = (right: boolean[]) => `${right.filter(Boolean).length} of ${right.length}`;
  const rows = Object.entries(sets).map(([name, scenes]) => {
    const blind = scenes
      .filter(({ labels }) => structureLabels(labels).length > 1)
      .flatMap(({ points, model }) =>
        bench.seeds.map(
          (seed) =>
            fitAsRequested(points, "auto", { ...DEFAULT_FIT_SETTINGS, seed }).model === model,
        ),
      );
    const labelled = scenes.map(
      ({ points, labels, model }) => chooseModel(points, labels).model === model,
    );
    return [name, share(blind), share(labelled)];
  });
  return section(
    "Choosing the model",
    "Right choices between planes and moving objects. `--model auto` sees no labels, and is run " +
      "with each seed on the scenes that have several structures. A labelled file is opened once.",
    ["Set", "`--model auto`", "Labelled file"],
    rows,
  );
}
