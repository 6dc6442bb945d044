import { join } from "node:path";
import { fitStructures } from "../../../../core/hf/fit.ts";
import { DEFAULT_FIT_SETTINGS } from "../../../../core/hf/settings.ts";
import { pointsToRows } from "../../../../core/points.ts";
import { readLabelledScenes } from "../../../../host/evaluation/labelled-scenes.ts";
import { fixed, section } from "../../accuracy/markdown.ts";
import { timed, type Setting } from "../measure.ts";
import { native } from "../native.ts";

export const planes = (setting: Setting) => warmFits(setting, "homography", "planes", 4);
export const motions = (setting: Setting) => warmFits(setting, "fundamental", "motions", 0.75);

async function warmFits(
  { data, runs }: Setting,
  model: "homography" | "fundamental",
  title: string,
  target: number,
) {
  const scenes = await readLabelledScenes([join(data, "adelaide", model)], { model });
  // The first scenes would otherwise pay for compiling what the later ones use.
  for (const { points } of scenes) fitStructures(points, model, DEFAULT_FIT_SETTINGS);

  const measured = [];
  for (const { name, points } of scenes) {
    const { ms } = await timed(runs, () => fitStructures(points, model, DEFAULT_FIT_SETTINGS));
    const baseline = native("fit", { rows: pointsToRows(points), model, runs });
    measured.push({ name, count: points.count, ours: ms, theirs: baseline.ms });
  }
  const mean = (key: "count" | "ours" | "theirs") =>
    measured.reduce((sum, scene) => sum + scene[key], 0) / scenes.length;
  const total = {
    name: "**Mean**",
    count: mean("count"),
    ours: mean("ours"),
    theirs: mean("theirs"),
  };
  return section(
    `Warm fits of AdelaideRMF's ${title}`,
    `Sampling is included. Target: a ratio of the means of at most ${target}.`,
    ["Scene", "Matches", "Pairfit, ms", "OpenCV sequential, ms", "Ratio"],
    [...measured, total].map(({ name, count, ours, theirs }) => [
      name,
      fixed(count, 0),
      fixed(ours, 1),
      fixed(theirs, 1),
      fixed(ours / theirs),
    ]),
  );
}
