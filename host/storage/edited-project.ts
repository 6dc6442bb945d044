/** Keeps a command from losing what a person did to the project that it is about to replace. */
import { basename } from "node:path";
import { type PairDocument, showsEdits } from "../../core/document/document.ts";
import { InputError } from "../../core/input-error.ts";
import { writeAtomically } from "../files/atomic-write.ts";
import { digestOf, digestOfFile } from "../files/digest.ts";
import { readNamedBytes, statOrNull } from "../files/disk.ts";
import { kindByName } from "../files/file-kind.ts";

/** For edits that leave no mark, such as a deleted match. */
type IsUntouched = (stored: PairDocument) => Promise<boolean>;

/** A project that was edited or reviewed, or that cannot be read and so may have been. */
export async function holdsEdits(path: string, isUntouched?: IsUntouched): Promise<boolean> {
  if (kindByName(path) !== "project") return false;
  const stats = await statOrNull(path);
  if (!stats?.isFile() || stats.size === 0) return false;
  const { parseProject } = await import("../../core/formats/project.ts");
  try {
    const stored = parseProject(await readNamedBytes(path));
    return showsEdits(stored) || !((await isUntouched?.(stored)) ?? true);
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
