import { compareLabels } from "../../../../core/project/compare-labels.ts";
import { type Bench, mean } from "../bench.ts";
import { fixed, section } from "../markdown.ts";
import { fitScene, repeatFit } from "../scene-fits.ts";
import { ownScenes } from "./own-matches.ts";

const REVIEWED_SHARE = 0.1;
const DOUBT_STEPS = [0, 0.02, 0.05, 0.1, 0.2, 0.4, 0.6, 1];

/** Each match that has a true label, with its doubt and whether its label is wrong. */
async function againstTruth(scene, model) {
  const { labels, doubt } = await fitScene(scene, model);
  const wrong = new Set(compareLabels(labels, scene.labels).differing);
  const all = Array.from(doubt, (value, row) => ({ doubt: value, isWrong: +wrong.has(row) }));
  return all.filter((_, row) => scene.labels[row] >= 0);
}

/** The same without a truth: a label counts as wrong if a repeated fit changes it. */
async function againstRepeat(scene, model) {
  const { doubt } = await fitScene(scene, model);
  const { kept, changed } = await repeatFit(scene, model);
  const wrong = new Set(changed);
  return Array.from(kept, (row) => ({ doubt: doubt[row], isWrong: +wrong.has(row) }));
}

/** The matches of all copies in these sets, the most doubtful first. */
async function pool(sets, judge) {
  const matches = [];
  for (const [model, copies] of sets) {
    for (const copy of copies) matches.push(await judge(copy, model));
  }
  return matches.flat().sort((a, b) => b.doubt - a.doubt);
}

const percent = (share: number, digits = 1) =>
  Number.isNaN(share) ? "" : `${fixed(100 * share, digits)}%`;
const wrongShare = (matches) => mean(matches.map(({ isWrong }) => isWrong));
const meanDoubt = (matches) => mean(matches.map(({ doubt }) => doubt));

function summary(name: string, matches) {
  const reviewed = matches.slice(0, Math.round(REVIEWED_SHARE * matches.length));
  const caught = (REVIEWED_SHARE * wrongShare(reviewed)) / wrongShare(matches);
  const ofWrong = meanDoubt(matches.filter(({ isWrong }) => isWrong));
  const shares = [wrongShare(matches), meanDoubt(matches), ofWrong].map((it) => percent(it));
  return [name, ...shares, percent(caught, 0)];
}

export async function doubt(bench: Bench) {
  const [H, F] = ["homography", "fundamental"] as const;
  const tables = async (model, ...path: string[]) => [
    model,
    await bench.shaken(await bench.scenes(model, ...path)),
  ];
  const fitted = {
    "AdelaideRMF, planes": await tables(H, "adelaide", H),
    "AdelaideRMF, motions": await tables(F, "adelaide", F),
    "`tabletop`": [F, await bench.real("tabletop")],
  };
  const others = {
    "Our matches, planes": [H, await ownScenes(bench, H)],
    "Our matches, motions": [F, await ownScenes(bench, F)],
    "`boxesandbooks`": await tables(H, "large", "boxesandbooks.txt"),
    "`bag`": await tables(F, "large", "bag"),
    "`driving`": [F, await bench.real("driving")],
  };
  const repeated = {
    "`steady`": [H, await bench.real("steady")],
    "Our matches, planes": others["Our matches, planes"],
    "`driving`": others["`driving`"],
  };
  const rowsOf = async (sets: object, total: string, judge = againstTruth) => {
    const rows = [];
    for (const [name, set] of Object.entries(sets))
      rows.push(summary(name, await pool([set], judge)));
    return [...rows, summary(total, await pool(Object.values(sets), judge))];
  };

  const unseen = await pool(Object.values(others), againstTruth);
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
      ["Scenes", "Wrong", "Mean doubt", "Of the wrong", "Top tenth"],
      [...(await rowsOf(fitted, "**Used to fit it**")), ...(await rowsOf(others, "**Not used**"))],
    ),
    section(
      "Doubt where another seed answers otherwise",
      "The same for the labels that change with another seed and 2% of the matches left out.",
      ["Scenes", "Changed", "Mean doubt", "Of the changed", "Top tenth"],
      await rowsOf(repeated, "**All**", againstRepeat),
    ),
    section("Doubt as a probability", "On the sets not used.", ["Doubt", "Mean", "Wrong"], steps),
  ].join("\n");
}
