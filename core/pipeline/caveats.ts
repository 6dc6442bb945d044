/** What users are told of a run, and of a result that may not be the one that was hoped for. */
import { counted, rowNoun } from "../counting.ts";
import type { DegeneracyCause } from "../geometry/fitted-model.ts";
import type { ModelName } from "../geometry/model-name.ts";
import { MODELS } from "../geometry/models.ts";
import type { PairDocument } from "../project/document.ts";
import { warnsOfDegeneracy, whyUndetermined } from "../project/model-wording.ts";
import { structureNoun } from "../project/palette.ts";
import type { RunInfo } from "./pipeline.ts";

const MODEL_TERMS: Record<ModelName, string> = {
  homography: "homography",
  fundamental: "fundamental matrix",
  line: "line",
  circle: "circle",
  motion: "subspace",
};

/** What happened beyond plain matching and fitting, as sentences. */
export function runNotes({ tilted, unlocked, foundMore }: Partial<RunInfo>): string[] {
  const notes = tilted ? ["Matches were found in simulated tilted views."] : [];
  if (unlocked) {
    notes.push(`Unlocked ${counted(unlocked, "label")} that had no structure under this model.`);
  }
  if (foundMore !== undefined) {
    notes.push(`The models guided the search to ${counted(foundMore, "new match")}.`);
  }
  return notes;
}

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
  const undetermined = structures.flatMap((structure) => {
    if (!warnsOfDegeneracy(structure, structures)) return [];
    const { label, fitted } = structure;
    const why = whyUndetermined(model, fitted);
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
