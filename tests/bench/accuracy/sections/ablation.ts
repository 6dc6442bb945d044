import { ABLATIONS } from "../../../../core/hf/default/tuning.ts";
import { type Bench, SCENE_KINDS, TWO_VIEW_MODELS } from "../bench.ts";
import { section } from "../markdown.ts";
import { chosenSets, ERROR, scoreFits } from "../real-sets.ts";

export async function ablation(bench: Bench) {
  const columns = [];
  for (const model of TWO_VIEW_MODELS) {
    const copies = await bench.shaken(await bench.adelaide(model));
    columns.push({ title: SCENE_KINDS[model], copies, model, figure: ERROR });
  }
  for (const [set, { model, figures }] of chosenSets(bench)) {
    const copies = await bench.real(set);
    for (const figure of figures) {
      columns.push({ title: `\`${set}\`: ${figure.name}`, copies, model, figure });
    }
  }
  const rows = [];
  for (const { name, changes } of [{ name: "**All parts**", changes: undefined }, ...ABLATIONS]) {
    const row = [name];
    for (const { copies, model, figure } of columns) {
      row.push((await scoreFits(copies, model, figure, changes)).mean);
    }
    rows.push(row);
  }
  return section(
    "What each part contributes",
    "The errors on shakes of AdelaideRMF, and the figures of the real scenes, with one part taken away.",
    ["Method", ...columns.map(({ title }) => title)],
    rows,
  );
}
