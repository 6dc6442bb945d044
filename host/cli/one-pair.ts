/** What `fit`, `match` and `convert` have in common: one pair comes in, and may be written out. */
import type { ReadOptions } from "../../core/formats/format.ts";
import { InputError } from "../../core/input-error.ts";
import type { CameraFacts } from "../../core/project/camera-edits.ts";
import { record } from "../../core/project/history.ts";
import type { MatchSettings } from "../../core/matching/settings.ts";
import type { SceneMotion } from "../../core/motion/scene.ts";
import { caveatsOf, runNotes } from "../../core/pipeline/caveats.ts";
import {
  findMotion,
  keypointSource,
  matchPhotos,
  type PipelineSettings,
  type RunInfo,
} from "../../core/pipeline/pipeline.ts";
import { exportToFile, exportToMemory } from "../storage/export.ts";
import { sourceAt } from "../storage/files/disk.ts";
import { isFileSet } from "../storage/files/file-sets.ts";
import { checkDestination, describeBackup } from "../storage/overwrite.ts";
import { type PairFiles, sortFiles } from "../storage/load-pair.ts";
import type { LoadedPair } from "../storage/pair.ts";
import { startThreadsFor } from "../workers/command-threads.ts";
import { FeatureStore } from "../workers/feature-store.ts";
import { PhotoMatcher } from "../workers/photo-matcher.ts";
import { fitPair, openPair, operationsOn, readMasks } from "../workers/pipeline.ts";
import { runHere, type RunTask } from "../workers/tasks.ts";
import type { Output } from "./output-options.ts";
import { printBytes, warn, withProgressBar } from "./terminal.ts";

/** A command's pair, and the steps that it may take with it. Each shows its progress. */
interface PairCommand {
  readonly pair: LoadedPair;
  match(settings: MatchSettings): ReturnType<typeof matchPhotos>;
  /** Also writes the output, and warns of what is doubtful in the result. */
  fit(settings: PipelineSettings): Promise<{
    pair: LoadedPair;
    info: RunInfo;
    motion: SceneMotion | null;
    written: readonly string[];
  }>;
  /** Writes the output, if one was asked for, and gives the paths of its files. */
  write(pair: LoadedPair): Promise<readonly string[]>;
}

export async function openOnePair(request: {
  /** Two photos, or one file of matches, or hloc's two. */
  inputs: readonly string[];
  photos?: readonly string[];
  features?: readonly string[];
  /** Mask files. */
  ignore?: readonly string[];
  /** Mask files that label the matches, and become the pair's own. */
  masks?: readonly string[];
  cameras?: CameraFacts;
  options?: ReadOptions;
  output: Output | null;
  needsPhotos?: boolean;
  willFit?: boolean;
}): Promise<PairCommand> {
  const {
    inputs,
    photos = [],
    ignore = [],
    masks = [],
    cameras,
    options,
    output,
    willFit,
  } = request;
  const given = [...inputs, ...(request.features ?? []), ...photos].map(sourceAt);
  const files: PairFiles =
    inputs.length === 2 && !isFileSet(inputs)
      ? { data: null, photos: given }
      : await sortFiles(given);
  const paths = [...given, ...(files.data ? [files.data] : [])].flatMap(({ path }) => path ?? []);
  paths.push(...ignore, ...masks);
  if (output?.path) await checkDestination(output.path, { ...output, inputs: paths });

  const needsPhotos =
    !!request.needsPhotos ||
    ignore.length + masks.length > 0 ||
    cameras !== undefined ||
    output?.format.photos !== undefined;
  const willMask = output?.format.isOfMasks;
  // For a file of matches, starting a thread would take longer than the fit.
  const threads = files.data ? null : await startThreadsFor(inputs, { willFit, willMask });
  const run = threads?.run ?? runHere;
  let pair = await openPair(run, files, {
    options,
    ignore: await readMasks(run, ignore),
    cameras,
    willFit,
    needsPhotos,
  });
  if (ignore.length > 0 && !pair.document.ignored.some(Boolean)) {
    warn(`Nothing is ignored: there is only background in ${ignore.join(" and ")}.`);
  }
  for (const { message } of pair.photoProblems) warn(message);
  for (const message of pair.warnings) warn(message);
  if (masks.length > 0) {
    const keepsModel = options?.model !== undefined && options.model !== "auto";
    const input = { document: pair.document, sources: masks.map(sourceAt), keepsModel };
    const { document, warnings } = await run("loadMasks", input);
    warnings.forEach(warn);
    pair = { ...pair, ...record(pair, { description: "Open masks" }, document) };
  }

  const matcher = new PhotoMatcher(run, FeatureStore.usual());
  const operations = operationsOn(run, pair, matcher);
  const write: PairCommand["write"] = async (done) =>
    output ? writeOutput(run, done, output, paths) : [];
  return {
    pair,
    match: (settings) =>
      withProgressBar((onProgress) =>
        matchPhotos(keypointSource(operations, settings), pair.document, { onProgress }),
      ),
    async fit(settings) {
      const [first, second] = pair.photos;
      const willTrack = settings.model !== "homography" && settings.match.flow !== false;
      if (first && second && (willTrack || willMask)) threads?.prepare([first, second]);
      const fitted = await withProgressBar((onProgress) =>
        fitPair(run, pair, settings, { onProgress, matcher }),
      );
      const { document } = fitted.pair;
      const [written, motion] = await Promise.all([
        write(fitted.pair),
        findMotion(operations, document),
      ]);
      const unlocked = runNotes({ unlocked: fitted.info.unlocked });
      [...unlocked, ...caveatsOf(document, pair.title), ...(motion?.caveats ?? [])].forEach(warn);
      return { ...fitted, motion, written };
    },
    write,
  };
}

/** Writes or prints a command's output. Gives the paths of the files that it wrote. */
async function writeOutput(
  run: RunTask,
  pair: LoadedPair,
  { path, format, overwrite, ...rest }: Output,
  inputs: readonly string[],
): Promise<readonly string[]> {
  const options = { ...rest, format: format.name };
  const warnOf = (leftOut: readonly string[]): void => {
    if (leftOut.length > 0) warn(`The ${format.name} format leaves out: ${leftOut.join(", ")}.`);
  };
  if (path !== null) {
    const written = await exportToFile(run, pair, { ...options, path }, { inputs, overwrite });
    for (const backup of written.backups) warn(describeBackup(backup));
    warnOf(written.leftOut);
    return written.paths;
  }
  const place = { name: pair.title + format.extensions[0], folder: process.cwd() };
  const { files, leftOut } = await exportToMemory(run, pair, { ...options, ...place });
  if (files.length > 1) {
    throw new InputError(
      `As ${format.name} this is ${files.length} files, and cannot be printed. Name an output file.`,
    );
  }
  warnOf(leftOut);
  printBytes(files[0].bytes);
  return [];
}
