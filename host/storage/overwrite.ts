/**
 * What may be written over. The commands, batch, the library and the window all go by this rule:
 *
 * 1. An input is never replaced.
 * 2. An output that the user named replaces Pairfit's own earlier output, and the side files that
 *    came with it, unless that is a project with corrections.
 * 3. Anything else is replaced only with `overwrite`, and is first copied unless it is such output.
 */
import { access, constants } from "node:fs/promises";
import { basename, dirname } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { InputError } from "../../core/input-error.ts";
import { isEdited, type Project } from "../../core/project/history.ts";
import { looksLikePhoto, photoTypeOf } from "../images/photo-types.ts";
import { writeAtomically } from "./files/atomic-write.ts";
import {
  isFile,
  isSameFile,
  makeFolder,
  readNamedBytes,
  realPathOf,
  statOrNull,
  writing,
} from "./files/disk.ts";
import { kindByName } from "./files/file-kind.ts";
import { portablePath } from "./files/names.ts";
import { cameWith, isOwnOutput, markAsOwn } from "./own-output.ts";

export interface OverwriteRules {
  /** The paths that the work reads. */
  readonly inputs: readonly string[];
  readonly overwrite?: boolean;
  /** Pairfit chose the name, in a folder that may hold the user's own tables: only rule 3 applies. */
  readonly isUnnamed?: boolean;
  /** For a caller that keeps digests of its output: whether a file is as it wrote it, if it knows. */
  readonly isOwn?: (file: OutputFile) => boolean | undefined;
}

export interface OutputFile {
  readonly path: string;
  readonly bytes: Uint8Array;
}

export interface Obstacle {
  readonly path: string;
  /** Worded to follow the file's name. */
  readonly reason: string;
}

export interface Backup {
  readonly path: string;
  readonly copy: string;
}

/** Nothing was written. The same write with `overwrite` succeeds. */
export class OverwriteError extends InputError {
  constructor(readonly obstacles: readonly Obstacle[]) {
    const reasons = obstacles.map(({ path, reason }) => `${path} ${reason}`).join(". ");
    super(
      `${reasons}. Nothing was written. ` +
        "Choose another name or folder, or add --overwrite, which keeps a .bak copy.",
    );
  }
}

const REASONS = {
  corrections: "may hold your corrections",
  image: "is a photo, or an image that Pairfit did not mark as its own",
  foreign: "was saved by another program, and may hold more than Pairfit would write",
  otherExport: "exists with other contents",
};

/** Finds out before slow work that its result could not be written to `path`. It writes nothing. */
export async function checkDestination(path: string, rules: OverwriteRules): Promise<void> {
  await checkAccess(path, rules);
  const found = rules.overwrite ? null : await contentsOf(path);
  if (!found) return;
  const reason = await reasonToKeep(path, found);
  if (reason && !(await mayEqualResult(path, found, rules))) {
    throw new OverwriteError([{ path, reason }]);
  }
}

/** Writes an output, which comes first, and its side files; or, if the rule forbids one, none. */
export async function writeFiles(
  files: readonly OutputFile[],
  rules: OverwriteRules,
): Promise<Backup[]> {
  for (const [index, { path }] of files.entries()) {
    // A side file's sub-folder is made below, once nothing is in the way.
    if (index === 0 || (await statOrNull(dirname(path)))) await checkAccess(path, rules);
  }
  const found = await Promise.all(files.map(({ path }) => contentsOf(path)));
  const [earlierOutput] = found;
  const obstacles: Obstacle[] = [];
  const toCopy: OutputFile[] = [];
  for (const [index, { path, bytes }] of files.entries()) {
    const old = found[index];
    if (!old || isSame(old, bytes)) continue;
    const isOwn = rules.isOwn?.({ path, bytes: old });
    if (isOwn) continue;
    const reason = isOwn === false ? REASONS.foreign : await reasonToKeep(path, old, bytes);
    const name = portablePath(dirname(files[0].path), path);
    const isNamed =
      !rules.isUnnamed &&
      (index === 0 || (!!earlierOutput && cameWith(earlierOutput, { name, bytes: old })));
    if (!reason && isNamed) continue;
    obstacles.push({ path, reason: reason ?? REASONS.otherExport });
    // Another export may depend on a side file.
    if (reason || (index > 0 && !rules.isUnnamed)) toCopy.push({ path, bytes: old });
  }
  if (obstacles.length > 0 && !rules.overwrite) throw new OverwriteError(obstacles);

  const backups: Backup[] = [];
  for (const file of toCopy) backups.push(await backUp(file));
  // The output comes last, so that where it exists, all of the export does.
  for (const [index, { path, bytes }] of [...files.entries()].reverse()) {
    const old = found[index];
    const guard = async (): Promise<void> => {
      const now = await contentsOf(path);
      if (!now || [old, bytes].some((known) => known && Buffer.compare(now, known) === 0)) return;
      throw new InputError(`${path} was changed by another program just now. Try again.`);
    };
    if (!old) await makeFolder(dirname(path));
    await writeAtomically(path, bytes, { guard: old ? guard : undefined });
  }
  return backups;
}

export function describeBackup({ path, copy }: Backup): string {
  return `The ${basename(path)} from before is kept as ${basename(copy)}.`;
}

async function checkAccess(path: string, { inputs }: OverwriteRules): Promise<void> {
  const exists = (await statOrNull(path)) !== null;
  for (const input of exists ? inputs : []) {
    if (await isSameFile(path, input)) {
      throw new InputError(
        `${path} is an input, and was left as it is. Choose another name or folder.`,
      );
    }
  }
  // SQLite would apply the log of the old database to the new one.
  if ((await statOrNull(`${path}-wal`))?.size) {
    throw new InputError(
      `${path} is open in another program, or that program was killed: ${basename(path)}-wal holds ` +
        "its latest changes. Close it there, or choose another name.",
    );
  }
  await writing(path, async () => {
    await access(exists ? path : dirname(path), constants.W_OK);
    // A file is replaced by a rename, for which its folder must be writable too.
    if (await isFile(path)) await access(dirname(await realPathOf(path)), constants.W_OK);
  });
}

/** Null if there is nothing to lose: no file, an empty one, a pipe or a device. */
async function contentsOf(path: string): Promise<Uint8Array | null> {
  const bytes = (await isFile(path)) ? (await readNamedBytes(path)).bytes : null;
  return bytes?.length ? bytes : null;
}

function isSame(old: Uint8Array, bytes: Uint8Array): boolean {
  return Buffer.compare(old, bytes) === 0 || Buffer.compare(markAsOwn(old), bytes) === 0;
}

/** Null if the file is Pairfit's own output, and holds no corrections. */
async function reasonToKeep(
  path: string,
  old: Uint8Array,
  successor?: Uint8Array,
): Promise<string | null> {
  if (isOwnOutput(old)) return null;
  if (looksLikePhoto(old)) return REASONS.image;
  const project = await projectIn(path, old);
  if (!project) return kindByName(path) === "project" ? REASONS.corrections : REASONS.foreign;
  if (isEdited(project) || project.history.future.length > 0) return REASONS.corrections;
  if (project.history.before !== "unknown" || !successor) return null;
  // In a project of version 1, a deleted match or a changed label may have left no trace.
  const next = await projectIn(path, successor);
  const isAlike = (["model", "points", "labels", "reference"] as const).every((field) =>
    isDeepStrictEqual(project.document[field], next?.document[field]),
  );
  return isAlike ? null : REASONS.corrections;
}

/** Whether an earlier run of the same command may have written it. Only the result can then tell. */
async function mayEqualResult(
  path: string,
  old: Uint8Array,
  { inputs }: OverwriteRules,
): Promise<boolean> {
  if (["PNG", "JPEG"].includes(photoTypeOf(old) ?? "")) return true;
  const history = (await projectIn(path, old))?.history;
  if (!history) return false;
  const hasSteps = history.past.length + history.future.length > 0;
  return !hasSteps || inputs.some((input) => kindByName(input) === "project");
}

async function projectIn(path: string, bytes: Uint8Array): Promise<Project | null> {
  if (!/^\s*\{/.test(new TextDecoder().decode(bytes.subarray(0, 64)))) return null;
  const { readProject } = await import("../../core/formats/project/project-file.ts");
  try {
    return readProject({ name: basename(path), bytes });
  } catch (error) {
    if (error instanceof InputError) return null;
    throw error;
  }
}

/**
 * Copies a file to `<name>.bak`, or `<name>.2.bak` and so on. The copy lies beside it, so that
 * relative paths in it hold, and its extension keeps it from counting as a pair or a photo.
 */
export async function backUp({ path, bytes }: OutputFile): Promise<Backup> {
  const mode = (await statOrNull(path))?.mode;
  for (let number = 1; ; number++) {
    const copy = number === 1 ? `${path}.bak` : `${path}.${number}.bak`;
    if (!(await statOrNull(copy))) await writeAtomically(copy, bytes, { mode });
    const kept = await contentsOf(copy);
    if (kept && Buffer.compare(kept, bytes) === 0) return { path, copy };
  }
}
