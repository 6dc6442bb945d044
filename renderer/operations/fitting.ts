/** Matching and fitting, which the host does. Each ends as one step that can be undone. */
import { counted, rowNoun } from "../../core/counting.ts";
import { referenceFor } from "../../core/project/apply-fit.ts";
import { type PairDocument, requestModel } from "../../core/project/document.ts";
import { changeModel } from "../../core/project/structure-edits.ts";
import type { MatchSettings } from "../../core/matching/settings.ts";
import type { ModelRequest } from "../../core/geometry/model-name.ts";
import { MODELS } from "../../core/geometry/models.ts";
import type { FitSettings } from "../../core/hf/settings.ts";
import { InputError } from "../../core/input-error.ts";
import { runNotes } from "../../core/pipeline/caveats.ts";
import type { Operations } from "../../core/pipeline/operations.ts";
import { fitLabels, keypointSource, matchPhotos } from "../../core/pipeline/pipeline.ts";
import { runJob, type JobControl } from "../api/client.ts";
import { operations } from "../api/operations.ts";
import { EditedClip } from "../state/clip/edited-clip.svelte.ts";
import { choices } from "../state/choices.ts";
import type { Edit, EditedPair } from "../state/edited-pair.svelte.ts";
import { notices } from "../state/notices.svelte.ts";
import { preferences, type Preferences } from "../state/preferences.svelte.ts";
import { MODEL_TITLES } from "../wording.ts";
import { confirm } from "./choosing.ts";
import { revise, type Revision } from "./revise.ts";
import { type FirstFit, fitFirst, followFlow } from "./tracking.ts";

/**
 * The first labels of a pair that has none. False if the user cancels.
 *
 * @param onSettled Called when optical flow has completed them, or at once if it has no part.
 */
export async function labelAfresh(pair: EditedPair, onSettled: () => void): Promise<boolean> {
  const matching = matchingOf(pair, choices.matchSettings);
  const needsMatches = pair.document.points.count === 0;
  if (needsMatches && !(await revise(pair, { description: "Matching" }, matching.revision)))
    return false;
  let fit: FirstFit | undefined;
  const revision: Revision = async (document, control) => {
    fit?.control.abort();
    fit = await fitFirst(operationsFor(pair), document, control);
    return fit.first;
  };
  if (!(await revise(pair, { description: "Fitting" }, revision)) || !fit) return false;
  followFlow(pair, fit, onSettled);
  if (matching.remark) notices.tell(matching.remark);
  return true;
}

export async function fitAgain(
  pair: EditedPair,
  changes: Partial<FitSettings> = {},
): Promise<void> {
  const before = pair.document;
  if (await fitWith(pair, { description: "Fit" }, changes)) reportFit(pair, before);
}

/** Fits with other settings and says nothing, as while a slider moves. False if cancelled. */
export function fitWith(
  pair: EditedPair,
  step: Edit,
  changes: Partial<FitSettings>,
): Promise<boolean> {
  return refit(pair, step, (document, control) =>
    fitted(pair, { ...document, fitSettings: { ...document.fitSettings, ...changes } }, control),
  );
}

export async function switchModel(pair: EditedPair, request: ModelRequest): Promise<void> {
  const { points, labelSource } = pair.document;
  // While the pair is opening there is no step, whose choice would be remembered.
  if (points.dimension === 4 && pair.isOpening)
    preferences.lookFor = request as Preferences["lookFor"];
  const description =
    request === "auto" ? "Choose the model" : `Look for ${MODEL_TITLES[request].toLowerCase()}`;
  const step = { description };
  if (pair.isOpening || points.count === 0) {
    pair.edit(step, requestModel(pair.document, request));
  } else if (labelSource === "file") {
    if (request !== "auto") pair.edit(step, changeModel(pair.document, request));
    else if (!(await revise(pair, step, withModelOfLabels))) return;
    const offer = { label: "Fit", accept: () => fitAgain(pair) };
    notices.tell("The file's labels stay, with new models. Fit to find new labels.", offer);
  } else {
    await fitOtherModel(pair, step, request);
  }
}

async function fitOtherModel(pair: EditedPair, step: Edit, request: ModelRequest): Promise<void> {
  let remark = "";
  const work: Revision = async (was, control) => {
    const outcome = await fitLabels(operationsFor(pair), was, control, request);
    remark = runNotes(outcome).join(" ");
    return outcome.document;
  };
  if (await refit(pair, step, work)) report(pair, remark);
}

async function withModelOfLabels(
  document: PairDocument,
  control: JobControl,
): Promise<PairDocument> {
  const { points, labels } = document;
  const { model, reason } = await runJob("chooseModel", { points, labels }, control);
  return { ...changeModel(document, model), autoModel: { reason } };
}

export async function matchAgain(
  pair: EditedPair,
  settings = pair.document.matchSettings ?? choices.matchSettings,
): Promise<void> {
  const { points, matchSettings } = pair.document;
  if (points.count > 0 && !matchSettings) {
    const source = pair instanceof EditedClip ? "clip" : "file";
    const text =
      `New matches will take the place of the ${counted(points.count, "match")} from the ${source}. ` +
      "Those with locked labels stay, and you can undo this.";
    if (!(await confirm(`Replace the ${source}'s matches?`, text, "Match again"))) return;
  }
  const matching = matchingOf(pair, settings);
  const work: Revision = async (document, control) =>
    fitted(pair, await matching.revision(document, control), control);
  if (await refit(pair, { description: "Match again" }, work)) report(pair, matching.remark);
}

/** What to say of a fit that found nothing. */
export function nothingFound(document: PairDocument): string {
  const rows = counted(document.points.count, rowNoun(document));
  const least = MODELS[document.model].sampleSize + 1;
  if (document.points.count < least) {
    return `There is nothing to fit in ${rows}: a structure needs at least ${least}. Add some, or open a larger set.`;
  }
  const advice =
    document.matchSettings && document.fitSettings.detail >= 0
      ? "The photos may not show the same scene, or may be taken from too far apart."
      : "Try another model, or move the slider towards more.";
  return `No ${MODEL_TITLES[document.model].toLowerCase()} were found in ${rows}. ${advice}`;
}

async function refit(pair: EditedPair, step: Edit, revision: Revision): Promise<boolean> {
  const isDone = await revise(pair, { ...step, isFit: true }, revision);
  if (isDone) pair.review.startOver();
  return isDone;
}

/** Tells what a fit found, and what became of the labels if `before` had them from a file. */
export function reportFit(pair: EditedPair, before: PairDocument): void {
  if (before.labelSource !== "file") return report(pair);
  const remark =
    referenceFor(before) === before.labels
      ? "The file's labels are now the reference to compare with."
      : "The file's labels were replaced, and the reference is unchanged. Undo brings them back.";
  report(pair, remark);
}

function report(pair: EditedPair, remark = ""): void {
  const { document } = pair;
  notices.clear();
  if (pair instanceof EditedClip) {
    return notices.tell(
      "Found this pair's outliers. In a clip, its other matches follow the masks.",
    );
  }
  if (document.structures.length === 0) return notices.warn(`${nothingFound(document)} ${remark}`);
  const locked = document.locked.reduce((sum, flag) => sum + flag, 0);
  const kept = locked > 0 ? `, keeping ${counted(locked, "locked label")}` : "";
  notices.tell(`Found ${counted(document.structures.length, "structure")}${kept}. ${remark}`);
}

/** Optical flow needs both photos at hand. */
function operationsFor({ photoHashes }: EditedPair): Pick<Operations, "fit" | "findMovers"> {
  return photoHashes ? operations : { fit: operations.fit };
}

async function fitted(
  pair: EditedPair,
  document: PairDocument,
  control: JobControl,
): Promise<PairDocument> {
  return (await fitLabels(operationsFor(pair), document, control)).document;
}

interface Matching {
  readonly revision: Revision;
  /** What the user should know of how the matches were found, once they are. */
  remark: string;
}

function matchingOf(pair: EditedPair, settings: MatchSettings): Matching {
  const matching: Matching = {
    remark: "",
    async revision(document, control) {
      if (!pair.photoHashes) throw new InputError("Matching needs both photos. Attach them first.");
      const outcome = await matchPhotos(keypointSource(operations, settings), document, control);
      matching.remark = runNotes(outcome).join(" ");
      return outcome.document;
    },
  };
  return matching;
}
