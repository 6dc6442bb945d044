import { pointsToRows } from "../../../../core/points.ts";
import { native } from "../../speed/native.ts";
import { type Bench, mean } from "../bench.ts";
import { fixed, section } from "../markdown.ts";
import { REAL_SETS } from "../real-sets.ts";

/** Photos that are matched at this size share no keypoint with those that the constants saw. */
export const OTHER_ZOOM = 0.7;

/** A set's figure as the tables show it, from each scene's. */
export function realFigure(set: string, figures: number[]) {
  return REAL_SETS[set].isCount
    ? fixed((mean(figures) * figures.length) / 100, 1)
    : `${fixed(mean(figures), 1)}%`;
}

export async function scoreReal(
  bench: Bench,
  set: string,
  { zoom = 1, ablation = undefined } = {},
) {
  const { model, judge } = REAL_SETS[set];
  return (await bench.real(set, zoom)).map((scene) =>
    mean(bench.fits(scene.points, model, ablation).map((result) => judge(scene, result))),
  );
}

export async function real(bench: Bench) {
  const rows = [];
  for (const [set, { model, figure, judge }] of Object.entries(REAL_SETS)) {
    const scenes = await bench.real(set);
    const sequential = scenes.map((scene) => {
      const { labels, structures } = native("labels", { rows: pointsToRows(scene.points), model });
      return judge(scene, { labels: Int32Array.from(labels), structures });
    });
    const hasPhotos = judge !== REAL_SETS.driving.judge;
    rows.push([
      `\`${set}\``,
      figure,
      scenes.length,
      realFigure(set, await scoreReal(bench, set)),
      realFigure(set, sequential),
      hasPhotos ? realFigure(set, await scoreReal(bench, set, { zoom: OTHER_ZOOM })) : "",
    ]);
  }
  return section(
    "Real scenes",
    `Both fitters get the same matches. For the last column the photos are matched again at ${OTHER_ZOOM} of their size.`,
    ["Set", "Figure", "Scenes", "Pairfit", "OpenCV sequential", "Pairfit, other matches"],
    rows,
  );
}
