/** Writes the file that a command or a program names, and loses nothing by it. */
import { access, constants } from "node:fs/promises";
import { dirname } from "node:path";
import type { View } from "../../../core/geometry/views.ts";
import type { WritableFormat } from "../../../core/formats/format.ts";
import { InputError } from "../../../core/input-error.ts";
import { statOrNull, writing } from "../files/disk.ts";
import type { Pair } from "../pairs/pair.ts";
import { backUp, holdsEdits } from "../edited-project.ts";
import type { RunTask, TaskControl } from "../../workers/tasks.ts";
import { describeObstacles, type ExportedFiles, refuseToReplace } from "./export.ts";

export interface Output {
  /** Null for standard output. */
  readonly path: string | null;
  readonly format: WritableFormat;
  readonly views?: readonly View[];
  readonly outliers?: boolean;
  readonly structure?: number;
  /** Even a project that holds corrections. */
  readonly overwrite?: boolean;
}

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

/** `onBackUp` hears, as a sentence, of a project that is copied before it is replaced. */
export async function saveOutput(
  run: RunTask,
  pair: Pair,
  { path, format, overwrite, ...options }: Output & { path: string },
  inputs: readonly string[],
  { onBackUp, ...control }: TaskControl & { onBackUp?: (news: string) => void },
): Promise<ExportedFiles> {
  if (await holdsEdits(path)) {
    const news = await backUp(path);
    onBackUp?.(news);
  }
  const replaces = overwrite ? "all" : "output";
  const request = { ...options, pair, path, format: format.name, spare: inputs, replaces } as const;
  const written = await run("exportToFile", request, control);
  if (written.inTheWay.length === 0) return written;
  throw new InputError(
    `${describeObstacles(written.inTheWay)} Choose another folder, or add --overwrite.`,
  );
}
