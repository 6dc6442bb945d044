import { ABLATIONS } from "../../../../core/hf/default/tuning.ts";
import { type Bench, SCENE_KINDS, TWO_VIEW_MODELS } from "../bench.ts";
import { fixed, section } from "../markdown.ts";
import { REAL_SETS } from "../real-sets.ts";
import { realFigure, scoreReal } from "./real.ts";

export async function ablation(bench: Bench) {
  const adelaide = await Promise.all(TWO_VIEW_MODELS.map((model) => bench.adelaide(model)));
  const boxes = await bench.scenes("homography", "large", "boxesandbooks.txt");
  const rows = [];
  for (const { name, changes } of [{ name: "**All parts**", changes: undefined }, ...ABLATIONS]) {
    const row = [...adelaide, boxes].map((set) =>
      fixed(bench.meanError(set, { ablation: changes })),
    );
    for (const set of Object.keys(REAL_SETS)) {
      row.push(realFigure(set, await scoreReal(bench, set, { ablation: changes })));
    }
    rows.push([name, ...row]);
  }
  return section(
    "What each part contributes",
    "The errors on AdelaideRMF and `boxesandbooks`, and the figures of the real scenes, with one part taken away.",
    [
      "Method",
      ...TWO_VIEW_MODELS.map((model) => SCENE_KINDS[model]),
      "`boxes`",
      ...Object.keys(REAL_SETS).map((set) => `\`${set}\``),
    ],
    rows,
  );
}
