/** Keeps a command from losing what a person did to the project that it is about to replace. */
import { basename } from "node:path";
import { isEdited } from "../../core/document/retrospect.ts";
import { InputError } from "../../core/input-error.ts";
import { writeAtomically } from "../files/atomic-write.ts";
import { digestOf, digestOfFile } from "../files/digest.ts";
import { readNamedBytes, statOrNull } from "../files/disk.ts";
import { kindByName } from "../files/file-kind.ts";

/**
 * A project that was edited, or that cannot be read and so may have been. `ifUnknown` is the answer
 * for one of version 1 that shows no edit: there, a deleted match leaves no trace.
 */
export async function holdsEdits(path: string, { ifUnknown = false } = {}): Promise<boolean> {
  if (kindByName(path) !== "project") return false;
  const stats = await statOrNull(path);
  if (!stats?.isFile() || stats.size === 0) return false;
  const { readProject } = await import("../../core/formats/project.ts");
  try {
    const stored = readProject(await readNamedBytes(path));
    const { before, future } = stored.history;
    return isEdited(stored) || future.length > 0 || (before === "unknown" && ifUnknown);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return true;
  }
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
