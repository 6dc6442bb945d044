import { structureLabels } from "../../../../core/match-structures.ts";
import { chooseModel } from "../../../../core/formats/choose-model.ts";
import { fitAsRequested } from "../../../../core/hf/auto-model.ts";
import { DEFAULT_FIT_SETTINGS } from "../../../../core/hf/settings.ts";
import type { Bench } from "../bench.ts";
import { section } from "../markdown.ts";

export async function autoModel(bench: Bench) {
  const sets = {
    "AdelaideRMF, planes": ["homography", await bench.shaken(await bench.adelaide("homography"))],
    "AdelaideRMF, motions": [
      "fundamental",
      await bench.shaken(await bench.adelaide("fundamental")),
    ],
    Tabletop: ["fundamental", await bench.real("tabletop")],
    Driving: ["fundamental", await bench.real("driving")],
  };
  const share = (right: boolean[]) => `${right.filter(Boolean).length} of ${right.length}`;
  const rows = Object.entries(sets).map(([name, [model, scenes]]) => {
    const blind = scenes
      .filter(({ labels }) => structureLabels(labels).length > 1)
      .map(
        ({ points, shake: seed }) =>
          fitAsRequested(points, "auto", { ...DEFAULT_FIT_SETTINGS, seed }).model === model,
      );
    const labelled = scenes.map(
      ({ points, labels }) => chooseModel(points, labels).model === model,
    );
    return [name, share(blind), share(labelled)];
  });
  return section(
    "Choosing the model",
    "Right choices between planes and moving objects. `--model auto` sees no labels, and is run " +
      "on the shakes of the scenes that have several structures.",
    ["Set", "`--model auto`", "Labelled file"],
    rows,
  );
}
