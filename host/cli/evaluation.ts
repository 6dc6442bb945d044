/** Reads the labelled scenes of `eval`, fits them, and tabulates the errors. */
import { basename } from "node:path";
import type { ReadOptions } from "../../core/formats/format.ts";
import type { FitSettings } from "../../core/hf/settings.ts";
import { InputError } from "../../core/input-error.ts";
import {
  evaluateScene,
  type EvaluationOptions,
  type LabelledScene,
  meanError,
  type SceneScore,
} from "../../core/pipeline/evaluate-scene.ts";
import type { PairDocument } from "../../core/project/document.ts";
import { sourceAt, statOrNull } from "../storage/files/disk.ts";
import { childrenOf, kindOf } from "../storage/files/file-kind.ts";
import { dataFilesAmong } from "../storage/folders/scene-files.ts";
import { loadOnePair } from "../storage/load-pair.ts";
import { runHere } from "../workers/tasks.ts";
import { alignColumns, warn, withProgressBar } from "./terminal.ts";

const ADVICE = "Give files with a true label for each row, such as a table with a label column.";

/**
 * The scenes in these files, and in the files that lie directly in these folders. A file without
 * labels is an error if it was named, and is passed over with a warning if its folder was. With
 * `onFault`, such an error, or that of a file that cannot be read, goes there and stops nothing.
 */
export async function readLabelledScenes(
  paths: readonly string[],
  options: ReadOptions,
  onFault?: (error: InputError) => void,
): Promise<LabelledScene[]> {
  const scenes: LabelledScene[] = [];
  let faults = 0;
  const report = (error: unknown): undefined => {
    if (!onFault || !(error instanceof InputError)) throw error;
    faults++;
    onFault(error);
  };
  for (const path of paths) {
    const isFolder = (await statOrNull(path))?.isDirectory();
    const countBefore = scenes.length + faults;
    for (const file of isFolder ? ((await dataFilesIn(path).catch(report)) ?? []) : [path]) {
      const scene = await readScene(file, options).catch(report);
      if (scene) scenes.push(scene);
      else if (isFolder && scene === null) {
        warn(`${basename(file)} holds no true labels, and is left out.`);
      }
    }
    if (scenes.length + faults === countBefore) {
      report(
        new InputError(`${path} holds no ${isFolder ? "file with " : ""}true labels. ${ADVICE}`),
      );
    }
  }
  return scenes;
}

async function dataFilesIn(folder: string): Promise<string[]> {
  return [...dataFilesAmong(folder, await childrenOf(folder)).values()];
}

async function readScene(path: string, options: ReadOptions): Promise<LabelledScene | null> {
  const data = sourceAt(path);
  if ((await kindOf(data)) === "photo") return null;
  const files = { data, photos: [] };
  const pair = await loadOnePair(runHere, files, {
    options,
    needsLabels: false,
    needsPhotos: false,
  });
  for (const message of pair.warnings) warn(message);
  const { model, points } = pair.document;
  const labels = trueLabelsOf(pair.document);
  return labels && { name: pair.title, model, points, labels };
}

/** A fit's own labels are no truth until somebody has reviewed them. */
export function trueLabelsOf({
  labels,
  labelSource,
  reference,
  status,
}: PairDocument): Int32Array | null {
  return labelSource === "file" || status === "reviewed" ? labels : reference;
}

/** What `pairfit eval --json` prints. */
export interface Evaluation {
  readonly meanErrorPercent: number;
  readonly scenes: readonly SceneScore[];
}

/** One scene at a time on this thread, so that no fit slows another down. */
export function runEvaluation(
  scenes: readonly LabelledScene[],
  settings: FitSettings,
  options: EvaluationOptions,
  onFault: (error: InputError) => void,
): Promise<Evaluation> {
  return withProgressBar(async (onProgress) => {
    let runsDone = 0;
    const scores = scenes.flatMap((scene) => {
      const report = (): void =>
        onProgress({ stage: scene.name, fraction: runsDone / (scenes.length * options.runs) });
      report();
      const onRun = (): void => {
        runsDone++;
        report();
      };
      try {
        return evaluateScene(scene, settings, { ...options, onRun });
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        onFault(new InputError(`${scene.name}: ${error.message}`));
        return [];
      }
    });
    return { meanErrorPercent: meanError(scores), scenes: scores };
  });
}

export function describeEvaluation({ meanErrorPercent, scenes }: Evaluation): string {
  const rows = [
    ["Scene", "Error", "Found", "Expected", "Time", ...(scenes[0]?.model ? ["Model"] : [])],
    ...scenes.map(({ name, errorPercent, found, expected, fitMs, model }) => [
      name,
      `${errorPercent.toFixed(2)}%`,
      String(found),
      String(expected),
      `${fitMs.toFixed(0)} ms`,
      ...(model ? [model] : []),
    ]),
    ["Mean", `${meanErrorPercent.toFixed(2)}%`],
  ];
  return alignColumns(rows);
}
