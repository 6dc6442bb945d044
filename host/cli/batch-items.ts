import { stat } from "node:fs/promises";
import { resolve } from "node:path";
import { extensionOf, stemOf } from "../../core/formats/file-name.ts";
import type { ReadOptions } from "../../core/formats/format.ts";
import { InputError } from "../../core/input-error.ts";
import { isSameFile, reading, sourceAt } from "../storage/files/disk.ts";
import { kindByName } from "../storage/files/file-kind.ts";
import { safeFileName } from "../storage/files/names.ts";
import { FolderScanner, noPairsIn } from "../storage/folders/folder-scanner.ts";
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
    output,
    options,
    ignore = [],
  }: { input: string; output: string; options: ReadOptions; ignore?: readonly string[] },
): Promise<{ items: readonly BatchItem[]; warnings: readonly string[] }> {
  const source = sourceAt(input);
  if ((await reading(input, () => stat(input))).isDirectory()) {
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

  const kind = kindByName(input);
  if (kind === null || LIST_EXTENSIONS.includes(extensionOf(input))) {
    return readPairList(input, options.encoding);
  }
  if (kind === "photo")
    throw new InputError(`${input} is a photo. Give a folder or a list of pairs.`);
  const loaded = await run("loadData", { source, options, needsLabels: false, needsPhotos: false });
  if (!("pairs" in loaded))
    return { items: [{ title: loaded.title, files: [input] }], warnings: [] };
  const items = loaded.pairs.map(({ key }) => ({
    title: safeFileName(`${stemOf(source.name)}-${key}`),
    files: [input],
    pair: key,
  }));
  return { items, warnings: [] };
}
