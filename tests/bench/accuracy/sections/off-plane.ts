import { findOffPlane } from "../../../../core/hf/off-plane.ts";
import { wallAndTree } from "../../../generators/wall-and-tree.ts";
import type { Bench } from "../bench.ts";
import { section } from "../markdown.ts";
import { contradictsSurvey } from "../real-sets.ts";
import { fitScene } from "../scene-fits.ts";

/** The rule was not chosen on a scene with this seed or a higher one. */
const FIRST_UNSEEN_SEED = 5000;

export async function offPlane(bench: Bench) {
  const generated = (onTree: number) =>
    bench.seeds.map((seed) => {
      const { points, labels } = wallAndTree(FIRST_UNSEEN_SEED + seed, 400, onTree, 0.5);
      return { name: "wall", points, isWrong: Array.from(labels, (label) => label === 0) };
    });
  const sets = {
    "`cameras`": (await bench.real("cameras")).map((it) => ({
      ...it,
      isWrong: contradictsSurvey(it),
    })),
    "A wall, and a tree of 80 matches": generated(80),
    "A wall, and a tree of 15": generated(15),
    "A wall alone": generated(0),
  };
  const rows = [];
  for (const [name, scenes] of Object.entries(sets)) {
    const counts = [0, 0, 0, 0];
    for (const scene of scenes) {
      const planes = await fitScene(scene, "homography");
      const flags = findOffPlane(scene.points, planes);
      planes.labels.forEach((label, row) => {
        if (label > 0) return;
        const column = scene.isWrong[row] ? 2 : 0;
        counts[column]++;
        counts[column + 1] += flags[row];
      });
    }
    rows.push([name, ...counts]);
  }
  return section(
    "Off-plane matches",
    "The matches that a fit of planes labels 0, summed over all runs. In `cameras` a match counts as correct if it agrees with the surveyed F.",
    ["Scenes", "Correct", "Flagged", "Wrong", "Flagged"],
    rows,
  );
}
