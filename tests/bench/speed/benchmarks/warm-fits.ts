import { join } from "node:path";
import { pointsToRows } from "../../../../core/points.ts";
import { readLabelledScenes } from "../../../../host/cli/evaluation.ts";
import { fixed, section } from "../../accuracy/markdown.ts";
import { builtFit, timed, type Setting } from "../measure.ts";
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
  const fit = await builtFit();
  // The first scenes would otherwise pay for compiling what the later ones use.
  for (const { points } of scenes) fit(pointsToRows(points), { model });

  const measured = [];
  for (const { name, points } of scenes) {
    const rows = pointsToRows(points);
    const { ms } = await timed(runs, () => fit(rows, { model }));
    const baseline = native("fit", { rows, model, runs });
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
