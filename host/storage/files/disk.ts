/** Reads and identifies files, and words the faults of the file system. */
import { createHash } from "node:crypto";
import type { Stats } from "node:fs";
import { mkdir, readFile, realpath, stat } from "node:fs/promises";
import nativePath, { basename, type PlatformPath, resolve } from "node:path";
import type { NamedBytes } from "../../../core/formats/format.ts";
import { InputError } from "../../../core/input-error.ts";
import { MAX_UNPACKED_BYTES } from "../../../core/limits.ts";
import { foldName } from "./names.ts";

/** What differs between systems in how files are named and told apart. Tests pass Windows's. */
export interface FileSystem {
  readonly path: PlatformPath;
  /** Null if the path leads nowhere. */
  identify(path: string): Promise<{ dev: bigint; ino: bigint } | null>;
  realPath(path: string): Promise<string>;
}

export const NATIVE: FileSystem = {
  path: nativePath,
  identify: (path) => stat(path, { bigint: true }).catch(() => null),
  realPath: realPathOf,
};

/** What WebDAV, SSHFS and some other network drives give as the id of every file. */
const NO_FILE_ID = [0n, -1n];

const READ_FAULTS: Record<string, string> = {
  ENOENT: "there is no such file or folder. Check the name, and whether it was moved",
  ENOTDIR: "there is no such file or folder. Check the name, and whether it was moved",
  EACCES: "you have no permission to read it. Ask its owner, or use a copy",
  EPERM: "you have no permission to read it. Ask its owner, or use a copy",
  EISDIR: "it is a folder. Name a file inside it",
  EBUSY: "another program has it open. Close it there",
  ELOOP: "its symbolic links go round in a circle. Name the file itself",
};

const WRITE_FAULTS: Record<string, string> = {
  ENOSPC: "the disk is full. Free some space, or choose another place",
  EDQUOT: "your disk quota is used up. Free some space, or choose another place",
  EFBIG: "the disk takes no file of this size. Choose another place",
  EROFS: "the disk is read-only. Choose another place",
  EACCES: "it or its folder is read-only. Choose another place",
  EPERM: "it or its folder is read-only. Choose another place",
  ENOENT: "its folder does not exist. Create the folder, or choose another place",
  ENOTDIR: "its folder does not exist. Create the folder, or choose another place",
  EISDIR: "a folder has that name. Choose another name",
  EEXIST: "a file is in the way. Choose another name",
  ENAMETOOLONG: "the name is too long. Choose a shorter one",
  EBUSY: "another program has it open. Close it there, or choose another name",
};

export async function readNamedBytes(path: string): Promise<NamedBytes> {
  return reading(path, async () => {
    const stats = await stat(path);
    if (stats.isCharacterDevice() || stats.isBlockDevice()) {
      throw new InputError(`${path} is a device. Name a file instead.`);
    }
    if (stats.size >= MAX_UNPACKED_BYTES) throw tooLarge(path);
    return { name: basename(path), bytes: await readFile(path) };
  });
}

/** A file to read: on the disk, or in memory if it was dropped, unpacked or rendered. */
export type Source =
  { readonly name: string; readonly path: string } | (NamedBytes & { readonly path: null });

export function sourceAt(path: string): Source {
  return { name: basename(path), path: resolve(path) };
}

export function sourceOf(file: NamedBytes): Source {
  return { ...file, path: null };
}

export async function readSource(source: Source): Promise<NamedBytes> {
  return source.path === null ? source : readNamedBytes(source.path);
}

/** SHA-256, in hex. */
export function digestOf(bytes: Uint8Array): string {
  return createHash("sha256").update(bytes).digest("hex");
}

/** Null if there is no such file. */
export async function digestOfFile(path: string): Promise<string | null> {
  return (await isFile(path)) ? digestOf((await readNamedBytes(path)).bytes) : null;
}

export function tooLarge(name: string): InputError {
  const limit = `${MAX_UNPACKED_BYTES / 2 ** 30} GiB`;
  return new InputError(`${name} is larger than the limit of ${limit}. Use a smaller file.`);
}

/** Null if the path leads nowhere, or nowhere that we may look. */
export function statOrNull(path: string): Promise<Stats | null> {
  return stat(path).catch(() => null);
}

export async function isFile(path: string): Promise<boolean> {
  return (await statOrNull(path))?.isFile() ?? false;
}

export async function makeFolder(path: string): Promise<void> {
  await writing(path, () => mkdir(path, { recursive: true }));
}

/** Whether both paths lead to one file, through links or in another letter case. */
export async function isSameFile(first: string, second: string, system = NATIVE): Promise<boolean> {
  const [a, b] = await Promise.all([first, second].map(system.identify));
  if (!a || !b || a.dev !== b.dev || a.ino !== b.ino) return false;
  if (!NO_FILE_ID.includes(BigInt.asIntN(64, a.ino))) return true;
  const [one, other] = await Promise.all([first, second].map(system.realPath));
  return foldName(system.path.resolve(one)) === foldName(system.path.resolve(other));
}

/** With links followed. The path itself if it leads nowhere, or is on a drive that cannot tell. */
export function realPathOf(path: string): Promise<string> {
  return realpath(path).catch(() => path);
}

/** Runs `work`, and turns a fault of the file system into a plain sentence about `path`. */
export function reading<Result>(path: string, work: () => Promise<Result>): Promise<Result> {
  return explaining(`${path} could not be read`, READ_FAULTS, work);
}

export function writing<Result>(
  path: string,
  work: () => Promise<Result>,
  system = NATIVE,
): Promise<Result> {
  // Windows denies the rename over a file that is open, in Excel for one. Its permissions have been checked by then.
  const renameFaults = system.path.sep === "\\" && { "rename EPERM": WRITE_FAULTS.EBUSY };
  return explaining(`${path} could not be written`, { ...WRITE_FAULTS, ...renameFaults }, work);
}

async function explaining<Result>(
  failure: string,
  causes: Record<string, string>,
  work: () => Promise<Result>,
): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof Error && "syscall" in error && "code" in error)) throw error;
    const [call, code] = [error.syscall, error.code].map(String);
    const cause = causes[`${call} ${code}`] ?? causes[code] ?? `the system reports ${code}`;
    throw new InputError(`${failure}: ${cause}.`, { cause: error });
  }
}
