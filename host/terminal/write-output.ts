import { access, constants } from "node:fs/promises";
import { dirname } from "node:path";
import { InputError } from "../../core/input-error.ts";
import type { Output } from "../commands/options/output-options.ts";
import { describeObstacles, refuseToReplace } from "../exporting/export.ts";
import { statOrNull, writing } from "../files/disk.ts";
import type { LoadedPair } from "../pairs/pair.ts";
import { backUp, holdsEdits } from "../storage/edited-project.ts";
import type { RunTask } from "../workers/tasks.ts";
import { warn } from "./output.ts";

/** Finds out before the work, and not after it, that its result would have nowhere to go. */
export async function checkOutput(output: Output | null, inputs: readonly string[]): Promise<void> {
  if (!output?.path) return;
  const { path, overwrite } = output;
  await refuseToReplace(path, inputs);
  if (!overwrite && (await holdsEdits(path))) {
    throw new InputError(
      `${path} may hold your corrections, and was left as it is. ` +
        "Choose another name, or add --overwrite to replace it and keep a .bak copy.",
    );
  }
  const place = (await statOrNull(path)) ? path : dirname(path);
  await writing(path, () => access(place, constants.W_OK));
}

/** Gives the paths of the files that it wrote. */
export async function writeOutput(
  run: RunTask,
  pair: LoadedPair,
  { path, format, views, structure, outliers, overwrite }: Output,
  inputs: readonly string[],
): Promise<readonly string[]> {
  const warnOf = (leftOut: readonly string[]): void => {
    if (leftOut.length > 0) warn(`The ${format.name} format leaves out: ${leftOut.join(", ")}.`);
  };
  if (path !== null) {
    if (await holdsEdits(path)) warn(await backUp(path));
    const { paths, leftOut, inTheWay } = await run("exportToFile", {
      pair,
      path,
      format: format.name,
      views,
      outliers,
      structure,
      spare: inputs,
      replaces: overwrite ? "all" : "output",
    });
    if (inTheWay.length > 0) {
      throw new InputError(
        `${describeObstacles(inTheWay)} Choose another folder, or add --overwrite.`,
      );
    }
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
