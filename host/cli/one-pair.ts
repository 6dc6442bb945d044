/** What `fit`, `match` and `convert` have in common: one pair comes in, and may be written out. */
import type { CameraFacts } from "../../core/project/camera-edits.ts";
import type { ReadOptions } from "../../core/formats/format.ts";
import { checkDestination } from "../storage/overwrite.ts";
import type { Output } from "./options/output-options.ts";
import { sourceAt } from "../storage/files/source.ts";
import { openPair, readMasks } from "../workers/pipeline.ts";
import { FeatureStore } from "../workers/feature-store.ts";
import { PhotoMatcher } from "../workers/photo-matcher.ts";
import { type PairFiles, sortFiles } from "../storage/pairs/load-pair.ts";
import type { LoadedPair } from "../storage/pairs/pair.ts";
import { warn } from "./terminal/output.ts";
import { writeOutput } from "./terminal/write-output.ts";
import { startThreadsFor } from "../workers/command-threads.ts";
import { runHere, type RunTask } from "../workers/tasks.ts";

export interface OnePair {
  readonly pair: LoadedPair;
  /** Two threads for two photos. For a file of matches, starting a thread would take longest. */
  readonly run: RunTask;
  readonly matcher: PhotoMatcher;
  /** Writes the output, if one was asked for, and gives the paths of its files. */
  write(pair: LoadedPair): Promise<readonly string[]>;
}

export async function openOnePair(request: {
  /** Two photos, or one file of matches. */
  inputs: readonly string[];
  photos?: readonly string[];
  /** Mask files. */
  ignore?: readonly string[];
  cameras?: CameraFacts;
  options?: ReadOptions;
  output: Output | null;
  needsPhotos?: boolean;
  willFit?: boolean;
}): Promise<OnePair> {
  const { inputs, photos = [], ignore = [], cameras, options, output, willFit } = request;
  const paths = [...inputs, ...photos, ...ignore];
  const files: PairFiles =
    inputs.length === 2
      ? { data: null, photos: inputs.map(sourceAt) }
      : await sortFiles([...inputs, ...photos].map(sourceAt));
  if (output?.path) await checkDestination(output.path, { ...output, inputs: paths });

  const needsPhotos =
    !!request.needsPhotos ||
    ignore.length > 0 ||
    cameras !== undefined ||
    output?.format.photos !== undefined;
  const willMask = output?.format.isOfMasks;
  const run = files.data
    ? runHere
    : await startThreadsFor(inputs, { willFit: request.willFit, willMask });
  const masks = await readMasks(run, ignore);
  const pair = await openPair(run, files, {
    options,
    ignore: masks,
    cameras,
    willFit,
    needsPhotos,
  });
  if (ignore.length > 0 && !pair.document.ignored.some(Boolean)) {
    warn(`Nothing is ignored: no part of ${ignore.join(" or ")} is white or opaque.`);
  }
  for (const { message } of pair.photoProblems) warn(message);
  for (const message of pair.warnings) warn(message);
  return {
    pair,
    run,
    matcher: new PhotoMatcher(run, FeatureStore.usual()),
    write: async (done) => (output ? writeOutput(run, done, output, paths) : []),
  };
}
