import { basename } from "node:path";
import type { PairDocument } from "../../../core/project/document.ts";
import type { LabelledScene } from "../../../core/pipeline/evaluate-scene.ts";
import type { ReadOptions } from "../../../core/formats/format.ts";
import { InputError } from "../../../core/input-error.ts";
import { sourceAt, statOrNull } from "../../storage/files/disk.ts";
import { childrenOf, kindOf } from "../../storage/files/file-kind.ts";
import { compareNames } from "../../storage/files/names.ts";
import { groupFiles } from "../../storage/folders/pairs-in-folder.ts";
import { loadOnePair } from "../../storage/pairs/load-pair.ts";
import { warn } from "../terminal.ts";
import { runHere } from "../../workers/tasks.ts";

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

/** One file for each pair, so that a project and the file it was made from count once. */
async function dataFilesIn(folder: string): Promise<string[]> {
  const children = (await childrenOf(folder)).filter(({ kind }) => kind !== "photo");
  const { pairs } = groupFiles(folder, children, new Set());
  return [...pairs].sort(([a], [b]) => compareNames(a, b)).map(([, { files }]) => files[0]);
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
function trueLabelsOf({ labels, labelSource, reference, status }: PairDocument): Int32Array | null {
  return labelSource === "file" || status === "reviewed" ? labels : reference;
}
