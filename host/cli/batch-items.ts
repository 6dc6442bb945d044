import { stat } from "node:fs/promises";
import { resolve } from "node:path";
import { extensionOf, stemOf } from "../../core/formats/file-name.ts";
import type { ReadOptions } from "../../core/formats/format.ts";
import { InputError } from "../../core/input-error.ts";
import { isSameFile, reading, sourceAt } from "../storage/files/disk.ts";
import { kindByName, refuseVideo } from "../storage/files/file-kind.ts";
import { namesModel } from "../storage/files/file-sets.ts";
import { safeFileName } from "../storage/files/names.ts";
import { FolderScanner, noPairsIn } from "../storage/folders/folder-scanner.ts";
import { sortFiles } from "../storage/load-pair.ts";
import type { RunTask } from "../workers/tasks.ts";
import type { BatchItem } from "../workers/batch-pair.ts";
import { readPairList } from "./pair-list.ts";
import { holdsSummary } from "./batch-summary.ts";

/** Files that are lists of pairs here, although elsewhere they are tables of matches. */
const LIST_EXTENSIONS = [".txt", ".csv", ".tsv"];

/** The pairs of a folder, a list or a file that holds several, in the same order on every machine. */
export async function findBatchItems(
  run: RunTask,
  {
    input,
    features = [],
    output,
    options,
    ignore = [],
  }: {
    input: string;
    features?: readonly string[];
    output: string;
    options: ReadOptions;
    ignore?: readonly string[];
  },
): Promise<{ items: readonly BatchItem[]; warnings: readonly string[] }> {
  const isModel = await namesModel(input);
  if (!isModel && (await reading(input, () => stat(input))).isDirectory()) {
    // The results of this batch, or of an earlier one, are not more pairs.
    const { pairs, warnings } = await new FolderScanner().scan(
      resolve(input),
      async ({ kind, path }) =>
        kind !== "folder" || !((await isSameFile(path, output)) || (await holdsSummary(path))),
      ignore.map((path) => resolve(path)),
    );
    if (pairs.length === 0) throw noPairsIn(input, warnings);
    return { items: pairs, warnings };
  }

  await refuseVideo(sourceAt(input));
  const kind = kindByName(input);
  if (!isModel && (kind === null || LIST_EXTENSIONS.includes(extensionOf(input)))) {
    return readPairList(input, options.encoding);
  }
  if (kind === "photo")
    throw new InputError(`${input} is a photo. Give a folder or a list of pairs.`);
  const { data, companions } = await sortFiles([input, ...features].map(sourceAt));
  const source = data ?? sourceAt(input);
  const loaded = await run("loadData", {
    source,
    companions,
    options,
    needsLabels: false,
    needsPhotos: false,
  });
  const files = [source, ...(companions ?? [])].flatMap(({ path }) => path ?? []);
  if (!("pairs" in loaded)) return { items: [{ title: loaded.title, files }], warnings: [] };
  const items = loaded.pairs.map(({ key }) => ({
    title: safeFileName(`${stemOf(source.name)}-${key}`),
    files,
    pair: key,
  }));
  return { items, warnings: [] };
}
