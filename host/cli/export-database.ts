/** Writes many pairs as one COLMAP database, for `convert` and `batch`. */
import { relative, resolve } from "node:path";
import { counted } from "../../core/counting.ts";
import { extensionOf } from "../../core/formats/file-name.ts";
import type { ReadOptions } from "../../core/formats/format.ts";
import { InputError } from "../../core/input-error.ts";
import { type CameraFacts, setCameras } from "../../core/project/camera-edits.ts";
import type { ExportOptions } from "../storage/export.ts";
import { sourceAt } from "../storage/files/disk.ts";
import { FolderDatabase } from "../storage/folders/colmap-database.ts";
import { FolderScanner, noPairsIn } from "../storage/folders/folder-scanner.ts";
import { loadOnePair, sortFiles } from "../storage/load-pair.ts";
import { checkDestination, describeBackup } from "../storage/overwrite.ts";
import type { BatchItem } from "../workers/batch-pair.ts";
import { runHere } from "../workers/tasks.ts";
import { print, warn } from "./terminal.ts";

interface DatabaseOutput extends Pick<ExportOptions, "outliers" | "withPhotos"> {
  readonly path: string;
  readonly overwrite?: boolean;
  readonly options?: ReadOptions;
  readonly cameras?: CameraFacts;
}

export async function convertFolder(folder: string, output: DatabaseOutput): Promise<void> {
  // A database in the folder is an earlier export, or the file that its projects came from.
  const { pairs, failed, warnings } = await new FolderScanner().scan(
    resolve(folder),
    async ({ name }) => extensionOf(name) !== ".db",
  );
  if (pairs.length === 0) throw noPairsIn(folder, warnings);
  warnings.forEach(warn);
  for (const { title, cause } of failed) warn(`${title}: The batch failed on it. ${cause}`);
  await exportDatabase(pairs, output);
}

/** Throws an `InputError`, once the others are written, if any pair had to be left out. */
export async function exportDatabase(
  items: readonly BatchItem[],
  { path, overwrite, options, cameras, ...content }: DatabaseOutput,
): Promise<void> {
  const rules = { inputs: items.flatMap(({ files }) => files), overwrite };
  await checkDestination(path, rules);
  const database = new FolderDatabase(runHere, content);
  for (const { title, files } of items) {
    try {
      const sorted = await sortFiles(files.map(sourceAt));
      if (!sorted.data)
        throw new InputError("It has not been matched yet. Run pairfit batch first.");
      const pair = await loadOnePair(runHere, sorted, { options, needsPhotos: true });
      [...pair.photoProblems.map(({ message }) => message), ...pair.warnings].forEach(warn);
      const document = cameras ? setCameras(pair.document, cameras) : pair.document;
      database.add(title, { ...pair, document });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      warn(`${title}: ${error.message}`);
    }
  }
  if (database.pairCount === 0) throw new InputError(`No pair could be written to ${path}.`);

  const { backups, leftOut, imageFolder } = await database.write(path, rules);
  backups.map(describeBackup).forEach(warn);
  if (leftOut.length > 0) warn(`A COLMAP database leaves out: ${leftOut.join(", ")}.`);
  print(`Wrote ${path}, with ${counted(database.pairCount, "pair")}`);
  if (imageFolder) print(`COLMAP's --image_path is ${relative(".", imageFolder) || "."}`);
  const missing = items.length - database.pairCount;
  if (missing > 0) throw new InputError(`${path} lacks ${counted(missing, "pair")}, named above.`);
}
