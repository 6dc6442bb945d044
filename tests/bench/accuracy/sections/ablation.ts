import { ABLATIONS } from "../../../../core/hf/ablations.ts";
import { type Bench, SCENE_KINDS, TWO_VIEW_MODELS } from "../bench.ts";
import { fixed, section } from "../markdown.ts";

export async function ablation(bench: Bench) {
  const sets = await Promise.all(TWO_VIEW_MODELS.map((model) => bench.adelaide(model)));
  const row = (name: string, variant) => [
    name,
    ...sets.map((scenes) => fixed(bench.meanError(scenes, variant))),
  ];
  return section(
    "What each stage contributes",
    "The mean error on AdelaideRMF with one stage of the default method taken away.",
    ["Method", ...TWO_VIEW_MODELS.map((model) => SCENE_KINDS[model])],
    [
      row("**All stages**", {}),
      ...ABLATIONS.map(({ name, changes }) => row(name, { ablation: changes })),
    ],
  );
}
