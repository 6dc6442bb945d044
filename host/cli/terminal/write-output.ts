import { InputError } from "../../../core/input-error.ts";
import { type Output, saveOutput } from "../../storage/exporting/save-output.ts";
import type { LoadedPair } from "../../storage/pairs/pair.ts";
import type { RunTask } from "../../workers/tasks.ts";
import { warn } from "./output.ts";

/** Gives the paths of the files that it wrote. */
export async function writeOutput(
  run: RunTask,
  pair: LoadedPair,
  output: Output,
  inputs: readonly string[],
): Promise<readonly string[]> {
  const { path, format, views, structure, outliers } = output;
  const warnOf = (leftOut: readonly string[]): void => {
    if (leftOut.length > 0) warn(`The ${format.name} format leaves out: ${leftOut.join(", ")}.`);
  };
  if (path !== null) {
    const { paths, leftOut } = await saveOutput(run, pair, { ...output, path }, inputs, {
      onBackUp: warn,
    });
    warnOf(leftOut);
    return paths;
  }
  const name = pair.title + format.extensions[0];
  const { files, leftOut } = await run("exportToMemory", {
    pair,
    name,
    format: format.name,
    views,
    outliers,
    structure,
  });
  if (files.length > 1) {
    throw new InputError(
      `As ${format.name} this is ${files.length} files, and cannot be printed. Name an output file.`,
    );
  }
  warnOf(leftOut);
  process.stdout.write(files[0].bytes);
  return [];
}
