/** Keeps a command from losing what a person did to the project that it is about to replace. */
import { basename } from "node:path";
import { isDeepStrictEqual } from "node:util";
import type { PairDocument } from "../../core/project/document.ts";
import { isEdited } from "../../core/project/retrospect.ts";
import { InputError } from "../../core/input-error.ts";
import { writeAtomically } from "./files/atomic-write.ts";
import { digestOf, digestOfFile } from "./files/digest.ts";
import { readNamedBytes, statOrNull } from "./files/disk.ts";
import { kindByName } from "./files/file-kind.ts";

/**
 * A project that was edited, or that cannot be read and so may have been. In version 1, a deleted
 * match or a changed label may leave no trace. Given its `successor`, such a project counts as
 * edited unless the two have the same rows and labels, so that nothing can be lost.
 */
export async function holdsEdits(path: string, successor?: PairDocument): Promise<boolean> {
  if (kindByName(path) !== "project") return false;
  const stats = await statOrNull(path);
  if (!stats?.isFile() || stats.size === 0) return false;
  const { readProject } = await import("../../core/formats/project.ts");
  try {
    const stored = readProject(await readNamedBytes(path));
    const { before, future } = stored.history;
    if (isEdited(stored) || future.length > 0) return true;
    return before === "unknown" && !!successor && !isLabelledAlike(stored.document, successor);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return true;
  }
}

function isLabelledAlike(first: PairDocument, second: PairDocument): boolean {
  const fields = ["model", "points", "labels", "reference"] as const;
  return fields.every((field) => isDeepStrictEqual(first[field], second[field]));
}

/**
 * Copies a project to `<name>.bak`, or `<name>.2.bak` and so on, and says so. The copy lies beside
 * it, so that the ways to its photos hold, and its ending keeps it from counting as a pair.
 */
export async function backUp(path: string): Promise<string> {
  const { name, bytes } = await readNamedBytes(path);
  for (let number = 1; ; number++) {
    const copy = number === 1 ? `${path}.bak` : `${path}.${number}.bak`;
    if (!(await statOrNull(copy))) await writeAtomically(copy, bytes);
    else if ((await digestOfFile(copy)) !== digestOf(bytes)) continue;
    return `The ${name} from before is kept as ${basename(copy)}.`;
  }
}
