import { compareLabels } from "../../../../core/project/compare-labels.ts";
import type { LabelledScene } from "../../../../core/pipeline/evaluate-scene.ts";
import { residualsTo } from "../../../../core/geometry/fit-model.ts";
import { INLIER_SCALES } from "../../../../core/hf/paper/ikose.ts";
import type { FitResult } from "../../../../core/hf/result.ts";
import { type Bench, mean, SCENE_KINDS, TWO_VIEW_MODELS } from "../bench.ts";
import { fixed, section } from "../markdown.ts";
import { isInPaper, LINE_COUNTS, SCENE_ERRORS, TABLE_NAMES } from "../published.ts";
import { checkerboardGroups, meanAndMedian } from "./hopkins.ts";
import { lineScenes, scoreLines } from "./lines.ts";

export const PAPER = { method: "paper" } as const;

/** The values of K that are tried beside the default of 10%, as shares of the points. */
const RANK_SHARES = {
  matches: [0.03, 0.06, 0.15, 0.2, 0.27],
  tracks: [0.02, 0.05, 0.2],
  lines: [0.04, 0.06, 0.08],
};

const ranksFor = ({ points }, shares: number[]) => [
  PAPER,
  ...shares.map((share) => ({ ...PAPER, ikoseRank: Math.round(share * points.count) })),
];

/** The scores of the default K and of the others. The true labels choose among them, as in the paper. */
function scoreRanks(bench: Bench, scene: LabelledScene, shares: number[], variant = {}) {
  const scores = ranksFor(scene, shares).map((rank) => bench.score(scene, { ...rank, ...variant }));
  const best = scores.reduce((a, b) => (b.errorPercent < a.errorPercent ? b : a));
  return { scores, best, byDefault: scores[0] };
}

/** The error if each structure were only its representative's own inliers. */
function errorOfRepresentatives(
  { model, points, labels }: LabelledScene,
  { structures }: FitResult,
) {
  const found = new Int32Array(points.count);
  const nearest = new Float64Array(points.count).fill(Infinity);
  for (const { label, parameters, scale } of structures) {
    residualsTo(model, parameters, points).forEach((residual, row) => {
      if (residual >= Math.min(nearest[row], INLIER_SCALES * scale)) return;
      nearest[row] = residual;
      found[row] = label;
    });
  }
  return compareLabels(found, labels).errorPercent;
}

export async function paperMethod(bench: Bench) {
  const rows = [];
  for (const model of TWO_VIEW_MODELS) {
    const scenes = await bench.adelaide(model);
    const lines = scenes.filter(isInPaper).map((scene) => {
      const { scores, best, byDefault } = scoreRanks(bench, scene, RANK_SHARES.matches);
      const alone = scores.map(({ results }) =>
        mean(results.map((r) => errorOfRepresentatives(scene, r))),
      );
      const published = SCENE_ERRORS[model][scene.name];
      const errors = [published, best.errorPercent, byDefault.errorPercent, Math.min(...alone)];
      return { name: scene.name, rank: best.results[0].settings.ikoseRank ?? "10%", errors };
    });
    const means = lines[0].errors.map((_, i) => mean(lines.map(({ errors }) => errors[i])));
    const others = scenes.filter((scene) => !isInPaper(scene));
    rows.push(
      ...lines.map(({ name, rank, errors }) => [name, rank, ...errors.map((e) => fixed(e))]),
      [`**${TABLE_NAMES[model]}**`, "", ...means.map((error) => `**${fixed(error)}**`)],
      [
        `The ${others.length} other scenes of ${SCENE_KINDS[model].toLowerCase()}`,
        "",
        "",
        "",
        fixed(bench.meanError(others, PAPER)),
      ],
    );
  }
  return section(
    "The paper's method on its Tables 2 and 3",
    "The best K is chosen by the true labels. The last column labels by each representative's own " +
      "inliers alone, with the K that suits that best.",
    ["Scene", "Best K", "Published", "With best K", "With K = 10%", "Representative alone"],
    rows,
  );
}

export async function paperHopkins(bench: Bench) {
  const rows = (await checkerboardGroups(bench)).map(({ name, scenes, published }) => {
    const all = scenes.map((s) => scoreRanks(bench, s, RANK_SHARES.tracks, { knownCount: true }));
    const errors = (which: "best" | "byDefault") => all.map((scores) => scores[which].errorPercent);
    return [
      name,
      scenes.length,
      published,
      meanAndMedian(errors("best")),
      meanAndMedian(errors("byDefault")),
    ];
  });
  return section(
    "The paper's method on its Table 4",
    "Mean, and median in brackets, with the count given.",
    ["Sequences", "Number", "Published", "With best K", "With K = 10%"],
    rows,
  );
}

export function paperLines(bench: Bench) {
  const rows = LINE_COUNTS.map((count) => {
    const scenes = lineScenes(bench, count);
    const scores = ranksFor(scenes[0], RANK_SHARES.lines).map((rank) => scoreLines(scenes, rank));
    const best = scores.reduce((a, b) => (b.perfectRuns > a.perfectRuns ? b : a));
    const cells = ({ linesFound, perfectRuns }) => [
      fixed(linesFound, 1),
      `${perfectRuns} of ${bench.runs}`,
    ];
    return [count, ...cells(best), ...cells(scores[0])];
  });
  return section(
    "The paper's method on lines among 400 outliers",
    "A perfect run finds every line and no other.",
    ["Lines", "Found with best K", "Perfect runs", "Found with K = 10%", "Perfect runs"],
    rows,
  );
}
