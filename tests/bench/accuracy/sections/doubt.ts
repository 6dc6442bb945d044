import { compareLabels } from "../../../../core/project/compare-labels.ts";
import { type Bench, mean } from "../bench.ts";
import { fixed, section } from "../markdown.ts";
import { ownScenes } from "./own-matches.ts";

const REVIEWED_SHARE = 0.1;
const DOUBT_STEPS = [0, 0.02, 0.05, 0.1, 0.2, 0.4, 0.6, 1];

/** Every labelled match of every run over these scenes, the most doubtful first. */
function pooledMatches(bench: Bench, scenes) {
  const matches = scenes.flatMap((scene) =>
    bench.score(scene).results.flatMap(({ labels, doubt }) => {
      const wrong = new Set(compareLabels(labels, scene.labels).differing);
      const all = Array.from(doubt, (value, row) => ({ doubt: value, isWrong: +wrong.has(row) }));
      return all.filter((_, row) => scene.labels[row] >= 0);
    }),
  );
  return matches.sort((a, b) => b.doubt - a.doubt);
}

const percent = (share: number, digits = 1) => `${fixed(100 * share, digits)}%`;
const wrongShare = (matches) => mean(matches.map(({ isWrong }) => isWrong));
const meanDoubt = (matches) => mean(matches.map(({ doubt }) => doubt));

function summary(name: string, matches) {
  const reviewed = matches.slice(0, Math.round(REVIEWED_SHARE * matches.length));
  const caught = (REVIEWED_SHARE * wrongShare(reviewed)) / wrongShare(matches);
  return [name, percent(wrongShare(matches)), percent(meanDoubt(matches)), percent(caught, 0)];
}

export async function doubt(bench: Bench) {
  const fitted = {
    "AdelaideRMF, planes": await bench.adelaide("homography"),
    "AdelaideRMF, motions": await bench.adelaide("fundamental"),
    "`tabletop`": await bench.labelledMotions("tabletop"),
  };
  const others = {
    "Our matches, planes": await ownScenes(bench, "homography"),
    "Our matches, motions": await ownScenes(bench, "fundamental"),
    "`boxesandbooks`": await bench.scenes("homography", "large", "boxesandbooks.txt"),
    "`bag`": await bench.scenes("fundamental", "large", "bag"),
    "`driving`": await bench.labelledMotions("driving"),
  };
  const pool = (sets: object) => pooledMatches(bench, Object.values(sets).flat());
  const rowsOf = (sets: object, total: string) => [
    ...Object.entries(sets).map(([name, scenes]) => summary(name, pooledMatches(bench, scenes))),
    summary(total, pool(sets)),
  ];

  const unseen = pool(others);
  const steps = DOUBT_STEPS.slice(1).map((high, i) => {
    const within = unseen.filter(({ doubt }) => doubt >= DOUBT_STEPS[i] && doubt < high);
    return [
      `${DOUBT_STEPS[i]} to ${high}`,
      percent(meanDoubt(within)),
      percent(wrongShare(within)),
    ];
  });
  return [
    section(
      "Doubt",
      "The last column is the share of the wrong labels that the most doubtful tenth holds.",
      ["Scenes", "Wrong", "Mean doubt", "Top tenth"],
      [...rowsOf(fitted, "**Used to fit it**"), ...rowsOf(others, "**Not used**")],
    ),
    section("Doubt as a probability", "On the sets not used.", ["Doubt", "Mean", "Wrong"], steps),
  ].join("\n");
}
