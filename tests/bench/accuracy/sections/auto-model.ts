import { structureLabels } from "../../../../core/match-structures.ts";
import { chooseModel } from "../../../../core/formats/choose-model.ts";
import { fitAsRequested } from "../../../../core/hf/auto-model.ts";
import { DEFAULT_FIT_SETTINGS } from "../../../../core/hf/settings.ts";
import type { Bench } from "../bench.ts";
import { section } from "../markdown.ts";

export async function autoModel(bench: Bench) {
  const sets = {
    "AdelaideRMF, planes": await bench.adelaide("homography"),
    "AdelaideRMF, motions": await bench.adelaide("fundamental"),
    Tabletop: await bench.labelledMotions("tabletop"),
    Driving: await bench.labelledMotions("driving"),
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
