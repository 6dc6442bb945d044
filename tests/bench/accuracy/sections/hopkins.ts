import { structureLabels } from "../../../../core/match-structures.ts";
import { median } from "../../../../core/order-statistics.ts";
import { type Bench, mean } from "../bench.ts";
import { fixed, section } from "../markdown.ts";
import { HOPKINS_ERRORS, isCheckerboard } from "../published.ts";

export const meanAndMedian = (errors: number[]) =>
  `${fixed(mean(errors))} (${fixed(median(errors))})`;

/** The checkerboard sequences with two and with three motions, and the paper's figures for each. */
export async function checkerboardGroups(bench: Bench) {
  const all = (await bench.scenes("motion", "hopkins")).filter(isCheckerboard);
  return Object.entries(HOPKINS_ERRORS).map(([motions, published]) => ({
    name: `Checkerboard, ${motions} motions`,
    scenes: all.filter(({ labels }) => structureLabels(labels).length === Number(motions)),
    published: `${fixed(published.mean)} (${fixed(published.median)})`,
  }));
}

export async function hopkins(bench: Bench) {
  const others = (await bench.scenes("motion", "hopkins")).filter((s) => !isCheckerboard(s));
  const groups = [
    ...(await checkerboardGroups(bench)),
    { name: "Traffic and articulated", scenes: others, published: "" },
  ];
  const rows = groups.map(({ name, scenes, published }) => {
    const errors = (variant) => scenes.map((scene) => bench.score(scene, variant).errorPercent);
    const rightShare = mean(scenes.map((scene) => bench.score(scene).rightCounts / bench.runs));
    return [
      name,
      scenes.length,
      meanAndMedian(errors({ knownCount: true })),
      meanAndMedian(errors({})),
      `${fixed(100 * rightShare, 0)}%`,
      published,
    ];
  });
  return section(
    "Hopkins155 (the paper's Table 4)",
    "Mean, and median in brackets. The paper's figures cover all checkerboard sequences.",
    ["Sequences", "Number", "Count given", "Count not given", "Right count", "HF paper"],
    rows,
  );
}
