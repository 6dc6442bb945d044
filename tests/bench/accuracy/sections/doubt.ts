import { compareLabels } from "../../../../core/evaluation/compare-labels.ts";
import { type Bench, mean, SCENE_KINDS, TWO_VIEW_MODELS } from "../bench.ts";
import { fixed, section } from "../markdown.ts";

const REVIEWED_SHARES = [0.02, 0.05, 0.1, 0.2];

/** Every match of one run over these scenes, the most doubtful first. */
function pooledMatches(bench: Bench, scenes, run: number) {
  const matches = scenes.flatMap((scene) => {
    const { labels, doubt } = bench.score(scene).results[run];
    const wrong = new Set(compareLabels(labels, scene.labels).differing);
    return Array.from(doubt, (value, row) => ({ doubt: value, isWrong: wrong.has(row) }));
  });
  return matches.sort((a, b) => b.doubt - a.doubt);
}

function caughtShare(matches, share: number) {
  const wrongAmong = (some) => some.filter(({ isWrong }) => isWrong).length;
  return wrongAmong(matches.slice(0, Math.round(share * matches.length))) / wrongAmong(matches);
}

export async function doubt(bench: Bench) {
  const pools = await Promise.all(
    TWO_VIEW_MODELS.map(
      async (model) => [SCENE_KINDS[model], await bench.adelaide(model)] as const,
    ),
  );
  const rows = [...pools, ["Both", pools.flatMap(([, scenes]) => scenes)] as const].map(
    ([name, scenes]) => {
      const runs = bench.seeds.map((run) => pooledMatches(bench, scenes, run));
      const caught = REVIEWED_SHARES.map((share) =>
        mean(runs.map((run) => caughtShare(run, share))),
      );
      return [name, ...caught.map((share) => `${fixed(100 * share, 0)}%`)];
    },
  );
  return section(
    "Doubt",
    "The share of the wrong labels among the most doubtful matches, pooled over AdelaideRMF.",
    ["Scenes", ...REVIEWED_SHARES.map((share) => `Top ${100 * share}%`)],
    rows,
  );
}
