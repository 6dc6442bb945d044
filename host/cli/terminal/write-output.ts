import { InputError } from "../../../core/input-error.ts";
import { exportToFile, exportToMemory } from "../../storage/export.ts";
import { describeBackup } from "../../storage/overwrite.ts";
import type { LoadedPair } from "../../storage/pairs/pair.ts";
import type { RunTask } from "../../workers/tasks.ts";
import type { Output } from "../options/output-options.ts";
import { printBytes, warn } from "./output.ts";

/** Writes or prints a command's output. Gives the paths of the files that it wrote. */
export async function writeOutput(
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
