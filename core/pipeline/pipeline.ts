/**
 * From two photos to labels, masks and motion. Each step takes a document and gives the next. The
 * window runs them one at a time, as edits; its look-ahead, the commands and the library run
 * `labelPair`.
 */
import type { ModelRequest } from "../geometry/model-name.ts";
import type { FitSettings } from "../hf/settings.ts";
import { InputError } from "../input-error.ts";
import { canBeMasked, type MaskScene } from "../masks/mask.ts";
import { type MatchSettings, withFlow } from "../matching/settings.ts";
import { withBackground } from "../motion/background.ts";
import { mayHaveMotion } from "../motion/calibration.ts";
import { cameraFactsOf, type SceneMotion } from "../motion/scene.ts";
import { type Control, stepOf } from "../progress.ts";
import { applyFit, locksOf, strandedRows } from "../project/apply-fit.ts";
import { applyMatches, type SourceInfo } from "../project/apply-matches.ts";
import { modelToFit, OUTLIER, type PairDocument, requestModel } from "../project/document.ts";
import { FRESH_HISTORY, isEdited, type Project, record } from "../project/history.ts";
import { unlockLabels } from "../project/label-edits.ts";
import { addFound } from "../project/match-edits.ts";
import { labelSizes } from "../project/rows.ts";
import {
  fitByFlow,
  fitRows,
  keypointRows,
  overAllRows,
  usesFlow,
  withoutUnusedFlow,
} from "./flow-fit.ts";
import type { FitRequest, Frame, MaskRequest, Operations, PhotoMatches } from "./operations.ts";

/** A way to find matches between two photos. Running it again replaces only its own rows. */
export interface MatchSource extends SourceInfo {
  match(a: Frame, b: Frame, control: Control): Promise<PhotoMatches>;
}

export interface PipelineSettings {
  /** By default the document's own. */
  readonly model?: ModelRequest;
  /** Its `flow`, if given, also holds for a document that has its matches already. */
  readonly match: MatchSettings;
  readonly fit: FitSettings;
  /** Whether to find more matches for all structures after the fit. */
  readonly findMore?: boolean;
}

/** What the steps report besides the document. */
export interface RunInfo {
  /** Matching and finding more. 0 if all matches came from a file. */
  readonly matchMs: number;
  readonly fitMs: number;
  /** Whether simulated tilts gave some of the matches. */
  readonly tilted: boolean;
  /** Locked labels that were given up, since the new model has no structure for them. */
  readonly unlocked: number;
  /** How many rows "find more" added after the others, if it ran. */
  readonly foundMore?: number;
}

type Outcome<Info extends keyof RunInfo> = Pick<RunInfo, Info> & { document: PairDocument };

/** Rough shares of the time, for the progress: matching of the whole, finding more of the rest. */
const [MATCHING_SHARE, FINDING_SHARE] = [0.9, 0.5];

/** The share of a fit that comes before its optical flow. */
const KEYPOINT_FIT_SHARE = 0.5;

/** Matches the photos if there are no rows yet, fits, and finds more matches if asked to. */
export async function labelPair(
  operations: Operations,
  project: Project,
  settings: PipelineSettings,
  control: Control = {},
): Promise<{ project: Project; info: RunInfo }> {
  const curated = isCurated(project);
  const start = curated ? project.document : withoutFit(project.document);
  const needsMatches = start.points.count === 0 && framesOf(start) !== null;
  const source = keypointSource(operations, settings.match);
  const matched = needsMatches
    ? await matchPhotos(source, start, stepOf(control, 0, MATCHING_SHARE))
    : { document: start, matchMs: 0, tilted: false };

  const rest = stepOf(control, needsMatches ? MATCHING_SHARE : 0, 1);
  const fitEnd = settings.findMore ? 1 - FINDING_SHARE : 1;
  const { matchSettings: stored } = matched.document;
  const matchSettings = stored && withFlow(stored, settings.match.flow);
  const toFit = { ...matched.document, fitSettings: settings.fit, matchSettings };
  const fitted = await fitLabels(operations, toFit, stepOf(rest, 0, fitEnd), settings.model);
  let { document, ...info }: Outcome<keyof RunInfo> = { ...matched, ...fitted };

  if (settings.findMore) {
    const startedAt = performance.now();
    const more = await findMore(operations, document, settings.match, stepOf(rest, fitEnd, 1));
    const foundMore = more.points.count - document.points.count;
    info = { ...info, foundMore, matchMs: info.matchMs + performance.now() - startedAt };
    document = curated ? more : numberedBySize(more);
  }
  return {
    project: curated
      ? record(project, { description: "Fit", isFit: true }, document)
      : { document, history: FRESH_HISTORY },
    info,
  };
}

/** Whether a person worked on it. An ignored area alone may be a command's `--ignore`. */
export function isCurated({ document, history }: Project): boolean {
  return isEdited({ document: { ...document, ignored: [null, null] }, history });
}

/** Keypoints, by default SIFT's, matched by their descriptors. */
export function keypointSource(
  operations: Pick<Operations, "match">,
  settings: MatchSettings,
): MatchSource {
  return {
    name: "detected",
    options: { matchSettings: settings },
    match: (a, b, control) => operations.match({ frames: [a, b], settings }, control),
  };
}

/** The document with the source's matches in place of those that it gave before. */
export async function matchPhotos(
  source: MatchSource,
  document: PairDocument,
  control: Control,
): Promise<Outcome<"matchMs" | "tilted">> {
  const { matchMs, tilted, ...matches } = await source.match(...requireFrames(document), control);
  return {
    document: applyMatches(document, matches, source),
    matchMs,
    tilted,
  };
}

/**
 * Fits with the document's settings, and with `model` if given. Locked labels stay, unless another
 * model finds no structure for them: those are unlocked, and the fit is repeated.
 *
 * @param onFirstLabels Gets HF's labels of the keypoints' matches, if optical flow is to follow.
 */
export async function fitLabels(
  operations: Pick<Operations, "fit" | "findMovers">,
  document: PairDocument,
  control: Control,
  model?: ModelRequest,
  onFirstLabels?: (document: PairDocument) => void,
): Promise<Outcome<"fitMs" | "unlocked">> {
  const asked = model ? requestModel(document, model) : document;
  const frames = usesFlow(asked) && operations.findMovers ? framesOf(asked) : null;
  const request = fitRequestOf(asked);
  const fittedRows = frames || asked.matchSettings?.flow === false ? keypointRows(asked) : null;
  const step = frames ? stepOf(control, 0, KEYPOINT_FIT_SHARE) : control;
  const { fitMs, ...ofRows } = await (fittedRows
    ? fitRows(operations, request, fittedRows, step)
    : operations.fit(request, step));
  const result = fittedRows ? overAllRows(ofRows, fittedRows, asked.points.count) : ofRows;
  const stranded = model ? strandedRows(document, result) : new Int32Array();
  if (stranded.length > 0) {
    const unlocked = unlockLabels(document, stranded);
    const again = await fitLabels(operations, unlocked, control, model, onFirstLabels);
    return { ...again, fitMs: fitMs + again.fitMs, unlocked: stranded.length };
  }
  // The document's structures are still those of its earlier model.
  const start = { ...asked, model: document.model };
  const first = applyFit(start, result);
  if (!fittedRows) return { document: first, fitMs, unlocked: 0 };
  if (!frames) return { document: withoutUnusedFlow(first), fitMs, unlocked: 0 };

  onFirstLabels?.(first);
  const startedAt = performance.now();
  const rest = stepOf(control, KEYPOINT_FIT_SHARE, 1);
  const fitted = await fitByFlow(
    operations,
    { start, request, frames, fittedRows, first: ofRows },
    rest,
  );
  return { document: fitted, fitMs: fitMs + performance.now() - startedAt, unlocked: 0 };
}

/** All that a fit learns of a document. */
function fitRequestOf(document: PairDocument): FitRequest {
  const { points, fitSettings: settings } = document;
  const cameras = mayHaveMotion(document) ? cameraFactsOf(document) : undefined;
  return { points, model: modelToFit(document), settings, locks: locksOf(document), cameras };
}

/** Appends the matches that the models lead to, for all rigid structures or `only` the one of that label. */
export async function findMore(
  operations: Pick<Operations, "findMore">,
  document: PairDocument,
  settings: MatchSettings,
  control: Control,
  only?: number,
): Promise<PairDocument> {
  const { points, labels, model } = document;
  const structures = document.structures.filter(
    ({ label, rigid = true }) => rigid && label === (only ?? label),
  );
  const request = { frames: requireFrames(document), settings, points, labels, model, structures };
  const found = await operations.findMore(request, control);
  return found.points.count > 0 ? addFound(document, found) : document;
}

/** All that the masks depend on, for `Operations.masks`. Null without photos or a model that has masks. */
export function maskRequestOf(document: PairDocument): MaskRequest | null {
  const frames = framesOf(document);
  if (!frames || !canBeMasked(document.model)) return null;
  return { photos: [frames[0].photo, frames[1].photo], ...maskSceneOf(document) };
}

export function maskSceneOf(document: PairDocument): MaskScene {
  const { model, points, ids, labels, maskStrokes, frozenMasks, ignored } = document;
  const structures = withBackground(document).structures.map((each) => ({
    ...each,
    name: null,
    colour: null,
  }));
  return { model, points, ids, labels, structures, maskStrokes, frozenMasks, ignored };
}

/** Null if there can be none, in which case the geometry is not even loaded. */
export async function findMotion(
  operations: Pick<Operations, "motion">,
  document: PairDocument,
  control: Control = {},
): Promise<SceneMotion | null> {
  const isPossible = mayHaveMotion(document) && document.structures.length > 0;
  return isPossible ? operations.motion(document, control) : null;
}

/** Null unless the rows are matches between two photos. */
function framesOf({ photos: [a, b], ignored, points }: PairDocument): [Frame, Frame] | null {
  if (!a || !b || points.dimension !== 4) return null;
  return [
    { photo: a.sha256, ignored: ignored[0] },
    { photo: b.sha256, ignored: ignored[1] },
  ];
}

function requireFrames(document: PairDocument): [Frame, Frame] {
  const frames = framesOf(document);
  if (!frames) throw new InputError("Matching needs both photos. Attach them first.");
  return frames;
}

/** Without the labels of an earlier fit, so that the next is a first fit. A file's labels stay. */
function withoutFit(document: PairDocument): PairDocument {
  if (document.labelSource !== "fit") return document;
  const labels = new Int32Array(document.points.count);
  return { ...document, labels, offPlane: null, structures: [], labelSource: "none" };
}

/** A first fit numbers its structures by falling size, which added matches may have changed. */
function numberedBySize(document: PairDocument): PairDocument {
  const sizes = labelSizes(document.labels);
  const sizeOf = (label: number): number => sizes.get(label) ?? 0;
  const ranked = document.structures.toSorted((a, b) => sizeOf(b.label) - sizeOf(a.label));
  const ranks = new Map(ranked.map(({ label }, index) => [label, index + 1]));
  return {
    ...document,
    labels: document.labels.map((label) => ranks.get(label) ?? OUTLIER),
    structures: ranked.map((structure, index) => ({ ...structure, label: index + 1 })),
  };
}
