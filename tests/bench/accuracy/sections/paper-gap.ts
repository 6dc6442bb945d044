import { structureLabels } from "../../../../core/match-structures.ts";
import type { LabelledScene } from "../../../../core/pipeline/evaluate-scene.ts";
import { explainFit } from "../../../../core/hf/fit.ts";
import { DEFAULT_FIT_SETTINGS } from "../../../../core/hf/settings.ts";
import { type Bench, SCENE_KINDS, TWO_VIEW_MODELS } from "../bench.ts";
import { fixed, section } from "../markdown.ts";
import { isInPaper, TABLE_NAMES } from "../published.ts";
import { checkerboardGroups } from "./hopkins.ts";
import { PAPER } from "./paper-method.ts";

/** How many true structures make up more than `purity` of one of these sets of rows. */
function structuresAmong(sets: Iterable<number>[], truth: Int32Array, purity: number) {
  const present = new Set();
  for (const set of sets) {
    const labels = Array.from(set, (row) => truth[row]).sort((a, b) => a - b);
    const middle = labels[labels.length >> 1];
    const size = labels.filter((label) => label === middle).length;
    if (middle > 0 && size > purity * labels.length) present.add(middle);
  }
  return present.size;
}

/** The true structures, and how many are left after each stage. */
function survivors({ model, points, labels }: LabelledScene, seed: number) {
  const { result, trace } = explainFit(points, model, { ...DEFAULT_FIT_SETTINGS, ...PAPER, seed });
  const members = trace.hyperedges.map((hyperedge) => hyperedge.members);
  const representatives = trace.representatives.map((index) => trace.hyperedges[index]);
  const retained = representatives.filter(({ scale }) =>
    result.structures.some((structure) => structure.scale === scale),
  );
  return [
    structureLabels(labels).length,
    structuresAmong(
      trace.hypotheses.map(({ sample }) => sample),
      labels,
      0.99,
    ),
    structuresAmong(members, labels, 0.5),
    structuresAmong(
      representatives.map((hyperedge) => hyperedge.members),
      labels,
      0.5,
    ),
    structuresAmong(
      retained.map((hyperedge) => hyperedge.members),
      labels,
      0.5,
    ),
  ];
}

export async function paperGap(bench: Bench) {
  const sets: [string, LabelledScene[]][] = [];
  for (const model of TWO_VIEW_MODELS) {
    const scenes = await bench.adelaide(model);
    sets.push(
      [TABLE_NAMES[model], scenes.filter(isInPaper)],
      [`Other ${SCENE_KINDS[model].toLowerCase()}`, scenes.filter((s) => !isInPaper(s))],
    );
  }
  for (const { name, scenes } of await checkerboardGroups(bench)) sets.push([name, scenes]);

  const rows = sets.map(([name, scenes]) => {
    const counts = bench.seeds.flatMap((seed) => scenes.map((s) => survivors(s, seed)));
    const [total, ...stages] = counts.reduce((sums, next) => sums.map((sum, i) => sum + next[i]));
    return [name, ...stages.map((left) => `${fixed((100 * left) / total, 0)}%`)];
  });
  return section(
    "Where the paper's method loses structures",
    "The share of true structures that are left after each stage, with K = 10% and no count given. " +
      "One is left if a sample lies wholly in it, or if it makes up most of a hyperedge.",
    ["Scenes", "Sampling", "Pruning", "Representatives", "Duplicates fused"],
    rows,
  );
}
