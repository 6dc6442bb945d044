import { counted, rowNoun } from "../../../core/counting.ts";
import { OUTLIER, type PairDocument } from "../../../core/project/document.ts";
import { MOTION_WORDS, whyUndetermined } from "../../../core/project/model-wording.ts";
import { structureNoun } from "../../../core/project/palette.ts";
import { TILTS_USED } from "../../../core/matching/wording.ts";
import type { DegeneracyCause } from "../../../core/geometry/fitted-model.ts";
import type { ModelName } from "../../../core/geometry/model-name.ts";
import { MODELS } from "../../../core/geometry/models.ts";

const MODEL_TERMS: Record<ModelName, string> = {
  homography: "homography",
  fundamental: "fundamental matrix",
  line: "line",
  circle: "circle",
  motion: "subspace",
};

export function sizeOf({ labels }: PairDocument, label: number): number {
  return labels.reduce((size, one) => size + Number(one === label), 0);
}

/** Such as "237 matches: 2 planes, 77 outliers". */
export function headline(document: PairDocument): string {
  const { points, model, structures } = document;
  const found = counted(structures.length, structureNoun(model));
  const outliers = counted(sizeOf(document, OUTLIER), "outlier");
  return `${counted(points.count, rowNoun(document))}: ${found}, ${outliers}`;
}

/** Why this model, if Pairfit chose it. */
export function choiceLines({ autoModel }: PairDocument): string[] {
  return autoModel?.reason ? [autoModel.reason] : [];
}

/** How the matches were found, where that took more than plain matching. */
export function matchingLines({
  tilted,
  foundMore,
}: {
  tilted: boolean;
  foundMore?: number;
}): string[] {
  const more =
    foundMore === undefined
      ? []
      : [`The models guided the search to ${counted(foundMore, "new match")}.`];
  return tilted ? [TILTS_USED, ...more] : more;
}

export function unlockedLines({ unlocked }: { unlocked: number }): string[] {
  if (unlocked === 0) return [];
  return [`Unlocked ${counted(unlocked, "label")} that had no structure under this model.`];
}

export function structureTable(document: PairDocument): string[] {
  const line = (cells: string[], words?: string): string =>
    cells.map((cell) => ` ${cell.padStart(7)}`).join("") + (words ? `  ${words}` : "");
  const lines = document.structures.map(({ label, fitted }) =>
    line(
      [String(label), String(sizeOf(document, label)), fitted?.scale.toPrecision(2) ?? ""],
      fitted?.simplestMotion && MOTION_WORDS[fitted.simplestMotion.kind],
    ),
  );
  if (lines.length === 0) return [];
  return [
    line(["label", "size", "scale"], document.model === "fundamental" ? "motion" : ""),
    ...lines,
  ];
}

/** What the user should know of a result that may not be the one they hoped for. */
export function caveatsOf(document: PairDocument, title: string): string[] {
  const { points, model, structures } = document;
  const noun = structureNoun(model);
  const rows = counted(points.count, rowNoun(document));
  if (points.count <= MODELS[model].sampleSize) {
    const needed = `more than ${MODELS[model].sampleSize}`;
    return [
      `${title} has only ${rows}, too few to find any ${noun}, which takes ${needed}. Add more.`,
    ];
  }
  if (structures.length === 0) {
    const advice =
      rowNoun(document) === "match"
        ? "The photos may be unrelated: check that they show one scene, or try"
        : "Try";
    return [
      `No ${noun} was found among the ${rows} of ${title}. ${advice} another --model or a higher --detail.`,
    ];
  }
  const undetermined = structures.flatMap(({ label, fitted }) => {
    const why = whyUndetermined(model, fitted);
    if (why === null) return [];
    const advice = adviceOn(document, fitted?.degeneracyCause);
    return `The ${MODEL_TERMS[model]} of structure ${label} is not determined: ${why}.${advice}`;
  });
  const { count } = document.fitSettings;
  if (count === null || structures.length >= count) return undetermined;
  const found = counted(structures.length, noun);
  return [
    `Only ${found} of the ${count} asked for could be fitted to the ${rows} of ${title}.`,
    ...undetermined,
  ];
}

function adviceOn({ model, structures }: PairDocument, cause: DegeneracyCause | undefined): string {
  if (model === "circle" && cause === "one-line") return " Try --model line.";
  // Among several objects a flat or a still one is no sign of a wrong model.
  return cause === "plane-or-turn" && structures.length === 1 ? " Try --model homography." : "";
}
