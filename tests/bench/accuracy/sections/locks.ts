import { DEFAULT_FIT_SETTINGS } from "../../../../core/hf/settings.ts";
import type { LabelledScene } from "../../../../core/pipeline/evaluate-scene.ts";
import { compareLabels } from "../../../../core/project/compare-labels.ts";
import { blankDocument } from "../../../../core/project/document.ts";
import { fitDocument, movedLabels, review } from "../../../support/curator.ts";
import { type Bench, mean } from "../bench.ts";
import { fixed, section } from "../markdown.ts";
import type { Scene } from "../real-scenes.ts";
import { ownScenes } from "./own-matches.ts";

const SESSIONS = (["doubt", "random"] as const).flatMap((order) =>
  [10, 50, 200].map((count) => ({ order, count })),
);

/** For each of `SESSIONS`, the errors of a first fit, of its review and of the next fit. */
function curate({ points, model, labels: truth, shake: seed }: LabelledScene & Scene) {
  const first = fitDocument(blankDocument(points, model), { ...DEFAULT_FIT_SETTINGS, seed });
  return SESSIONS.map(({ order, count }) => {
    const reviewed = review(first, truth, count, order);
    const again = fitDocument(reviewed);
    const errors = [first, reviewed, again].map(
      ({ labels }) => compareLabels(labels, truth).errorPercent,
    );
    return { errors, hasMoved: movedLabels(reviewed, again).length > 0 };
  });
}

export async function locks(bench: Bench) {
  const motions = async (set: string) =>
    (await bench.real(set)).map((scene) => ({ ...scene, model: "fundamental" }));
  const hopkins = await bench.scenes("motion", "hopkins");
  const sets = {
    "AdelaideRMF, planes": await bench.shaken(await bench.adelaide("homography")),
    "AdelaideRMF, motions": await bench.shaken(await bench.adelaide("fundamental")),
    "`driving`": await motions("driving"),
    "`tabletop`": await motions("tabletop"),
    "Our matches, planes": await ownScenes(bench, "homography"),
    "Our matches, motions": await ownScenes(bench, "fundamental"),
    "Hopkins155, every fourth": await bench.shaken(hopkins.filter((_, index) => index % 4 === 0)),
  };
  const rows = Object.entries(sets).flatMap(([name, scenes]) => {
    const curated = scenes.map(curate);
    return SESSIONS.map(({ order, count }, index) => {
      const runs = curated.map((sessions) => sessions[index]);
      const raised = (by: number) => runs.filter(({ errors }) => errors[2] > errors[1] + by).length;
      return [
        `${name}: ${count} ${order === "doubt" ? "by doubt" : "at random"}`,
        ...[0, 1, 2].map((stage) => fixed(mean(runs.map(({ errors }) => errors[stage])))),
        runs.length,
        raised(0),
        raised(1),
        runs.filter(({ hasMoved }) => hasMoved).length,
      ];
    });
  });
  return section(
    "Reviewing and fitting again",
    "A simulated curator sets matches to their true labels, which locks them, and fits again. The last " +
      "columns count the runs in which that fit raised the error, and in which a locked label " +
      "moved to another structure. The last three sets were not used to design the handling of locks.",
    [
      "Scenes and reviews",
      "First fit",
      "Reviewed",
      "Next fit",
      "Runs",
      "Raised",
      "By over 1",
      "Moved",
    ],
    rows,
  );
}
