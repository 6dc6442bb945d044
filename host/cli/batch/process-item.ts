import { dirname, join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { type CameraFacts, setCameras } from "../../../core/project/camera-edits.ts";
import { ORIGINS, OUTLIER, type PairDocument } from "../../../core/project/document.ts";
import type { View } from "../../../core/geometry/views.ts";
import { DEFAULT_MATCH_SETTINGS } from "../../../core/matching/settings.ts";
import type { ReadOptions } from "../../../core/formats/format.ts";
import { InputError } from "../../../core/input-error.ts";
import { hasTwoCameras } from "../../../core/motion/calibration.ts";
import { findMotion, type PipelineSettings } from "../../../core/pipeline/pipeline.ts";
import { caveatsOf, runNotes } from "../../../core/pipeline/caveats.ts";
import { exportToFile } from "../../storage/export.ts";
import { digestOfFile } from "../../storage/files/digest.ts";
import { isFile, makeFolder } from "../../storage/files/disk.ts";
import { PROJECT_EXTENSION } from "../../storage/files/names.ts";
import { sourceAt } from "../../storage/files/source.ts";
import { exportNameOf } from "../../storage/folders/export-names.ts";
import type { MaskFile } from "../../storage/photos/mask-file.ts";
import type { PhotoMatcher } from "../../workers/photo-matcher.ts";
import { loadOnePair, sortFiles } from "../../storage/pairs/load-pair.ts";
import type { LoadedPair } from "../../storage/pairs/pair.ts";
import { type Backup, describeBackup } from "../../storage/overwrite.ts";
import type { RunTask } from "../../workers/tasks.ts";
import type { BatchItem } from "./batch-item.ts";
import { motionCells, OTHER_SETTINGS, type Outcome, OVERWRITE_ADVICE } from "./summary.ts";
import { fitPair, openPair, operationsOn } from "../../workers/pipeline.ts";

export interface BatchPlan {
  /** The folder for the results. */
  readonly output: string;
  /** A format to write besides the project. */
  readonly to?: string;
  /** The photos whose masks to write, if `to` is a format of masks. */
  readonly views?: readonly View[];
  /** These two are for the files of `to`. The projects keep all, and name the photos where they lie. */
  readonly outliers?: boolean;
  readonly withPhotos?: boolean;
  /** Fits again what an earlier run has done. */
  readonly overwrite?: boolean;
  readonly options: ReadOptions;
  /** What to ignore: none, one for both photos, or one for each. */
  readonly masks: readonly MaskFile[];
  readonly cameras?: CameraFacts;
  readonly settings: PipelineSettings;
}

interface Target {
  readonly path: string;
  readonly format: string;
}

/** Fits one pair, unless its project is there already. */
export async function processItem(
  run: RunTask,
  item: BatchItem,
  plan: BatchPlan,
  matcher?: PhotoMatcher,
): Promise<Outcome> {
  const project = join(plan.output, item.title + PROJECT_EXTENSION);
  const isDone = !plan.overwrite && (await isFile(project));
  return isDone ? keep(run, item, plan, project) : fit(run, item, plan, project, matcher);
}

async function fit(
  run: RunTask,
  item: BatchItem,
  plan: BatchPlan,
  project: string,
  matcher?: PhotoMatcher,
): Promise<Outcome> {
  const files = await sortFiles(item.files.map(sourceAt));
  const options = { ...plan.options, pair: item.pair ?? plan.options.pair };
  const loaded = await openPair(run, files, {
    options,
    ignore: plan.masks,
    cameras: plan.cameras,
    willFit: true,
  });
  const { pair, info } = await fitPair(run, loaded, plan.settings, { matcher });
  const { matchMs, tilted, fitMs, foundMore } = info;
  const motion = await findMotion(operationsOn(run, pair), pair.document);

  // The project marks the pair as done, so it comes last.
  const extra = extraOutput(item, plan);
  const backups = [
    ...(extra ? await write(run, item, pair, extra, plan) : []),
    ...(await write(run, item, pair, { path: project, format: "pairfit" }, plan)),
  ];
  return {
    ...tally(item, pair),
    ...motionCells(motion),
    status: "done",
    matchMs: Math.round(matchMs),
    fitMs: Math.round(fitMs),
    message: [
      ...backups.map(describeBackup),
      ...runNotes({ tilted, foundMore }),
      ...pair.warnings,
      ...caveatsOf(pair.document, item.title),
      ...(motion?.caveats ?? []),
    ].join(" "),
    isBackedUp: backups.length > 0,
  };
}

async function keep(
  run: RunTask,
  item: BatchItem,
  plan: BatchPlan,
  project: string,
): Promise<Outcome> {
  const extra = extraOutput(item, plan);
  const lacksExtra = extra !== null && !(await isFile(extra.path));
  const pair = await loadOnePair(
    run,
    { data: sourceAt(project), photos: [] },
    { needsPhotos: lacksExtra },
  );
  if (await hasOtherPhotos(pair.document, item)) {
    throw new InputError(`${project} was made from other photos. ${OVERWRITE_ADVICE}`);
  }
  if (lacksExtra) await write(run, item, pair, extra, plan);
  const motion = await findMotion(operationsOn(run, pair), pair.document);
  const notes =
    followsPlan(pair.document, plan) && hasCameras(pair.document, plan)
      ? [...caveatsOf(pair.document, item.title), ...(motion?.caveats ?? [])]
      : [OTHER_SETTINGS];
  return { ...tally(item, pair), ...motionCells(motion), status: "kept", message: notes.join(" ") };
}

async function write(
  run: RunTask,
  { files }: BatchItem,
  pair: LoadedPair,
  target: Target,
  { overwrite, views, outliers, withPhotos }: BatchPlan,
): Promise<readonly Backup[]> {
  await makeFolder(dirname(target.path));
  const content = target.format === "pairfit" ? { history: true } : { views, outliers, withPhotos };
  const rules = { inputs: files, overwrite };
  return (await exportToFile(run, pair, { ...target, ...content }, rules)).backups;
}

function extraOutput({ title }: BatchItem, { output, to }: BatchPlan): Target | null {
  if (to === undefined || to === "pairfit") return null;
  return { path: join(output, exportNameOf(title, to)), format: to };
}

/** True of a result of the same name from another set of pairs, or from before a photo changed. */
async function hasOtherPhotos({ photos }: PairDocument, { files }: BatchItem): Promise<boolean> {
  if (files.length < 2) return false;
  const digests = await Promise.all(files.slice(-2).map(digestOfFile));
  return digests.some((digest, view) => digest !== null && digest !== photos[view]?.sha256);
}

function followsPlan(
  { model, autoModel, fitSettings, matchSettings, ignored, origins, structures }: PairDocument,
  { options, settings, masks }: BatchPlan,
): boolean {
  return (
    (options.model === "auto" ? autoModel !== undefined : model === (options.model ?? model)) &&
    (masks.length === 0 || isDeepStrictEqual(ignored, [masks[0].area, masks.at(-1)?.area])) &&
    (!settings.findMore || structures.length === 0 || origins.includes(ORIGINS.guided)) &&
    isDeepStrictEqual(fitSettings, settings.fit) &&
    isDeepStrictEqual(
      { ...DEFAULT_MATCH_SETTINGS, ...(matchSettings ?? settings.match) },
      settings.match,
    )
  );
}

function hasCameras(document: PairDocument, { cameras = {} }: BatchPlan): boolean {
  return !hasTwoCameras(document) || setCameras(document, cameras) === document;
}

function tally(
  { title }: BatchItem,
  { document }: LoadedPair,
): Omit<Outcome, "status" | "message"> {
  return {
    pair: title,
    model: document.model,
    matches: document.points.count,
    structures: document.structures.length,
    outliers: document.labels.filter((label) => label === OUTLIER).length,
  };
}
