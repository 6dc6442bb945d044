/** Finds the files of `compare`, scores them scene by scene, and draws them. */
import { basename, dirname, join, resolve } from "node:path";
import { counted, whole } from "../../core/counting.ts";
import { extensionOf, stemOf } from "../../core/formats/file-name.ts";
import { listed } from "../../core/formats/format-error.ts";
import type { ReadOptions } from "../../core/formats/format.ts";
import { NOISE } from "../../core/formats/labels.ts";
import { type View, viewsOf } from "../../core/geometry/views.ts";
import { InputError } from "../../core/input-error.ts";
import {
  type FileScores,
  inferOutlierLabel,
  type Labelling,
  type OutlierLabel,
  type Score,
  scoreFile,
  withOutlierLabel,
} from "../../core/pipeline/score-labelling.ts";
import { OUTLIER } from "../../core/project/document.ts";
import { readNamedBytes, sourceAt, statOrNull } from "../storage/files/disk.ts";
import { kindByName } from "../storage/files/file-kind.ts";
import { labelFilesIn, matchScenes, type SceneFiles } from "../storage/folders/scene-files.ts";
import { type LoadedLabels, loadLabels } from "../storage/load-labels.ts";
import { loadOnePair } from "../storage/load-pair.ts";
import type { LoadedPair } from "../storage/pair.ts";
import { runHere } from "../workers/tasks.ts";
import { trueLabelsOf } from "./evaluation.ts";
import { warn, withProgressBar } from "./terminal.ts";

interface Method {
  readonly name: string;
  readonly path: string;
  readonly files: SceneFiles;
  /** The names of its files that belong to no true scene. */
  readonly extraScenes: readonly string[];
}

interface ComparisonInputs {
  readonly truth: string;
  readonly isOfFolders: boolean;
  readonly scenes: SceneFiles;
  readonly methods: readonly Method[];
  /** Of every file that is read. */
  readonly paths: readonly string[];
}

interface ComparisonOptions {
  readonly read?: ReadOptions;
  readonly outlierLabel?: OutlierLabel;
  readonly unpairedAsOutliers?: boolean;
}

export interface MethodResult extends Method {
  readonly outlierLabel: OutlierLabel;
  /** By scene. Null where its file is missing or bad. */
  readonly scores: readonly (Score | null)[];
}

export interface Comparison extends Pick<ComparisonInputs, "truth" | "isOfFolders"> {
  readonly scenes: readonly string[];
  readonly results: readonly MethodResult[];
  readonly warnings: readonly string[];
  /** One for each file that could not be scored. */
  readonly errors: readonly string[];
}

/** All are files, or all are folders. */
export async function findInputs(
  truth: string,
  results: readonly string[],
  givenNames?: readonly string[],
): Promise<ComparisonInputs> {
  const isOfFolders = !!(await statOrNull(truth))?.isDirectory();
  const scenes = isOfFolders
    ? await labelFilesIn(truth)
    : new Map([[stemOf(basename(truth)), truth]]);
  const sceneNames = [...scenes.keys()];
  const names = givenNames ?? shortestNames(results, isOfFolders);
  const methods: Method[] = [];
  for (const [at, path] of results.entries()) {
    const stats = await statOrNull(path);
    if (stats && stats.isDirectory() !== isOfFolders && (await statOrNull(truth))) {
      const [folder, file] = isOfFolders ? [truth, path] : [path, truth];
      throw new InputError(
        `${folder} is a folder, but ${file} is a file. Give all files, or all folders.`,
      );
    }
    const { byScene, extra } = isOfFolders
      ? matchScenes(sceneNames, path, await labelFilesIn(path))
      : { byScene: new Map([[sceneNames[0], path]]), extra: [] };
    methods.push({ name: names[at], path, files: byScene, extraScenes: extra });
  }
  const paths = [scenes, ...methods.map(({ files }) => files)].flatMap((files) => [
    ...files.values(),
  ]);
  return { truth, isOfFolders, scenes, methods, paths };
}

/** As little of the paths as tells them apart. */
function shortestNames(paths: readonly string[], areFolders: boolean): readonly string[] {
  const full = paths.map((path) => resolve(path));
  const stem = (path: string): string => (areFolders ? basename(path) : stemOf(basename(path)));
  const namings = [
    stem,
    (path: string) => basename(path),
    (path: string) => `${basename(dirname(path))}/${stem(path)}`,
  ];
  const distinct = new Set(full).size;
  return (
    namings.map((nameOf) => full.map(nameOf)).find((names) => new Set(names).size === distinct) ??
    paths
  );
}

export async function runComparison(
  inputs: ComparisonInputs,
  options: ComparisonOptions = {},
): Promise<Comparison> {
  const { truth, isOfFolders, methods } = inputs;
  const log = new FileLog();
  const scenes = [...inputs.scenes.keys()];
  const byScene: (FileScores | null)[][] = [];
  await withProgressBar(async (onProgress) => {
    for (const [scene, truePath] of inputs.scenes) {
      onProgress({ stage: scene, fraction: byScene.length / scenes.length });
      const paths = methods.map(({ files }) => files.get(scene));
      byScene.push(await scoreScene(truePath, paths, options, log));
    }
  });

  const results = methods.map((method, at) => {
    const { path, extraScenes } = method;
    const files = byScene.map((scene) => scene[at]);
    const outlierLabel = options.outlierLabel ?? outlierLabelOf(path, files, log);
    const missing = scenes.filter((scene) => !method.files.has(scene));
    if (missing.length > 0) log.warn(path, [`it has no file for ${listed(missing)}.`]);
    if (extraScenes.length > 0) log.warn(path, [`there is no truth for ${listed(extraScenes)}.`]);
    return {
      ...method,
      outlierLabel,
      scores: files.map((file) => file?.scores[outlierLabel] ?? null),
    };
  });
  return { truth, isOfFolders, scenes, results, warnings: log.warnings, errors: log.errors };
}

/** For each method; null where its file is missing or bad. */
async function scoreScene(
  truePath: string,
  paths: readonly (string | undefined)[],
  options: ComparisonOptions,
  log: FileLog,
): Promise<(FileScores | null)[]> {
  // A mask may have another size than the photo.
  const needsPhotos = paths.some((path) => path && kindByName(path) === "photo");
  const truth =
    paths.some(Boolean) &&
    (await log.attempt(truePath, loadTruth(truePath, options.read, needsPhotos)));
  if (!truth) return paths.map(() => null);
  log.warn(truePath, truth.warnings);
  const score = async (path: string): Promise<FileScores> => {
    const { labelling, warnings } = await loadResult(path, truth.labelling, options.read);
    const file = scoreFile(truth.labelling, labelling, options.unpairedAsOutliers);
    log.warn(path, [
      ...warnings,
      ...checkPairing(file.scores[OUTLIER], truth.labelling, labelling),
    ]);
    return file;
  };
  const files = [];
  for (const path of paths) files.push(path ? await log.attempt(path, score(path)) : null);
  return files;
}

function outlierLabelOf(
  path: string,
  files: readonly (FileScores | null)[],
  log: FileLog,
): OutlierLabel {
  const read = files.filter((file) => file !== null);
  const label = inferOutlierLabel(read);
  if (label === NOISE && read.some(({ evidence }) => evidence?.hasZero)) {
    const hasMinusOne = read.some(({ evidence }) => evidence?.hasMinusOne);
    const reason = hasMinusOne ? "-1 marks its outliers" : "its clusters count from 0";
    log.warn(path, [
      `${reason}, so label 0 was read as a structure. --outlier-label 0 changes that.`,
    ]);
  }
  return label;
}

/** Says which rows were not scored. Throws if the two share too few for a score to mean anything. */
function checkPairing(
  { compared, unpaired, unscored, extra, skippedOutliers }: Score,
  truth: Labelling,
  other: Labelling,
): string[] {
  const paired = compared + unscored - unpaired;
  const total = counted(paired + unpaired, "mask" in truth && "mask" in other ? "pixel" : "row");
  if (paired < Math.min(unpaired, extra)) {
    throw new InputError(
      `only ${whole(paired)} of the truth's ${total} could be paired with its own. Is it of another scene?`,
    );
  }
  const lacking = `${whole(unpaired)} of the truth's ${total} could not be paired`;
  const advice = "mask" in truth || "mask" in other ? "" : " --unpaired-as-outliers scores them.";
  return [
    unscored > 0 && `${lacking}, and were not scored.${advice}`,
    unpaired > unscored && "the rows that it leaves out were scored as its outliers.",
    extra > 0 &&
      `${whole(extra)} of its rows could not be paired with the truth, and were not scored.`,
    skippedOutliers > 0 && "only inliers were scored, since a mask cannot mark an outlier.",
  ].filter((caveat) => caveat !== false);
}

/** Warnings and errors, by path: readers name a file without its folder, and a scene's share a name. */
class FileLog {
  readonly errors: string[] = [];
  readonly #warned = new Map<string, string[]>();

  /** One that holds for many files is given once. */
  get warnings(): string[] {
    return Array.from(this.#warned, ([text, [path, ...others]]) =>
      others.length === 0
        ? `${path}: ${text}`
        : `${path} and ${whole(others.length)} more: ${text}`,
    );
  }

  warn(path: string, warnings: readonly string[]): void {
    for (const warning of warnings) {
      const text = warning.replace(`${basename(path)}: `, "");
      this.#warned.set(text, [...(this.#warned.get(text) ?? []), path]);
    }
  }

  /** Null after bad input. */
  async attempt<Result>(path: string, work: Promise<Result>): Promise<Result | null> {
    try {
      return await work;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const { message } = error;
      const name = [path, basename(path)].find((start) => message.startsWith(start));
      this.errors.push(path + (name ? message.slice(name.length) : `: ${message}`));
      return null;
    }
  }
}

async function loadResult(
  path: string,
  truth: Labelling,
  options?: ReadOptions,
): Promise<LoadedLabels> {
  const count = "mask" in truth ? undefined : truth.labels.length;
  return loadLabels(await readNamedBytes(path), { ...options, count, isResult: true });
}

/** The read options are meant for the results, and serve the truth only if it needs them. */
async function loadTruth(
  path: string,
  given: ReadOptions | undefined,
  needsPhotos: boolean,
): Promise<LoadedLabels & { pair?: LoadedPair }> {
  const file = await readNamedBytes(path);
  const load = async (options?: ReadOptions): ReturnType<typeof loadTruth> => {
    const loaded = await loadLabels(file, { ...options });
    const { document } = loaded;
    if (!document) return loaded;
    const pair = needsPhotos
      ? await loadOnePair(runHere, { data: sourceAt(path), photos: [] }, { options })
      : undefined;
    const { points, photos } = pair?.document ?? document;
    const labels = trueLabelsOf(document) ?? document.labels;
    const used = labels === document.labels ? "those were" : "its reference labels were";
    const note = `nobody has marked its fitted labels as reviewed; ${used} taken for the truth.`;
    const isFit = document.labelSource === "fit" && document.status !== "reviewed";
    const warnings = [...loaded.warnings, ...(isFit ? [note] : [])];
    return { labelling: { name: file.name, points, labels, photos }, pair, warnings };
  };
  return load().catch((error: unknown) => {
    if (error instanceof InputError) return load(given);
    throw error;
  });
}

/** Writes a figure for each scene that any method has a score for. */
export async function drawComparison(
  { scenes, isOfFolders }: ComparisonInputs,
  { results }: Comparison,
  {
    path,
    views,
    read,
    unpairedAsOutliers,
  }: ComparisonOptions & { path: string; views: readonly View[] },
  write: (path: string, bytes: Uint8Array) => Promise<void>,
): Promise<void> {
  const { writeSideBySide } = await import("../../core/formats/figure/side-by-side.ts");
  const { comparisonPanels } = await import("../../core/pipeline/comparison-figure.ts");
  const { exportPhotosOf, GRAPHICS } = await import("../storage/render-export.ts");
  const { markAsOwn } = await import("../storage/own-output.ts");
  const leftOut = new Set<string>();
  await withProgressBar(async (onProgress) => {
    for (const [at, [scene, truePath]] of [...scenes].entries()) {
      if (results.every(({ scores }) => !scores[at])) continue;
      onProgress({ stage: `Drawing ${scene}`, fraction: at / scenes.size });
      const { labelling: truth, pair } = await loadTruth(truePath, read, true);
      const methods = [];
      for (const { name, files, scores, outlierLabel } of results) {
        const [file, score] = [files.get(scene), scores[at]];
        if (!file || !score) continue;
        const { labelling } = await loadResult(file, truth, read);
        const basis = score.unscored + score.skippedOutliers > 0 ? " (partial)" : "";
        const title = `${name}: ${score.errorPercent.toFixed(2)}% error${basis}`;
        methods.push({ title, labelling: withOutlierLabel(labelling, outlierLabel) });
      }
      const shown = pair && { document: pair.document, photos: exportPhotosOf(pair) };
      const labellings = comparisonPanels(
        { labelling: truth, pair: shown },
        methods,
        unpairedAsOutliers,
      );
      const hasOneView = viewsOf(labellings[0].document.points).length === 1;
      const name = isOfFolders
        ? `${stemOf(basename(path))}-${scene}${extensionOf(path)}`
        : basename(path);
      const figure = await writeSideBySide({
        name,
        labellings,
        views: "mask" in truth ? [truth.view] : hasOneView ? [0] : views,
        graphics: GRAPHICS,
      });
      figure.leftOut?.forEach((part) => leftOut.add(part));
      await write(join(dirname(path), name), markAsOwn(figure.files[0].bytes));
    }
  });
  if (leftOut.size > 0) warn(`The figure leaves out: ${[...leftOut].join(", ")}.`);
}
