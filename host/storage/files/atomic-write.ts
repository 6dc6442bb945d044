import { randomBytes } from "node:crypto";
import {
  access,
  constants,
  open,
  readdir,
  realpath,
  rename,
  rm,
  writeFile,
} from "node:fs/promises";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { statOrNull, writing } from "./disk.ts";

/** Windows refuses a rename while a virus scanner or a backup has the file open; that passes. */
const RENAME_RETRY_DELAYS_MS = process.platform === "win32" ? [10, 50, 200, 500] : [];

const TEMPORARY_NAME = /^\.pairfit-[0-9a-f]{12}\.tmp$/;

/** No write lasts a day, even by the clock of another machine. */
const LEFTOVER_AGE_MS = 24 * 60 * 60 * 1000;

/**
 * Replaces a file in one step: whenever the process dies, the path holds all of the old bytes or
 * all of the new. `beforeReplacing` runs at the last moment, and may throw to keep the old ones.
 *
 * (`write-file-atomic` takes a short write for a whole one, and so cuts files off on a full disk.)
 */
export function writeAtomically(
  path: string,
  bytes: Uint8Array | string,
  beforeReplacing?: () => Promise<void>,
): Promise<void> {
  return writing(path, async () => {
    const existing = await statOrNull(path);
    // A pipe or a device, such as /dev/stdout, is written to and never replaced.
    if (existing && !existing.isFile()) return writeFile(path, bytes);
    // A rename would replace a read-only file, or a link instead of what it points to.
    if (existing) await access(path, constants.W_OK);
    const target = existing ? await realpath(path) : path;

    const temporary = join(dirname(target), `.pairfit-${randomBytes(6).toString("hex")}.tmp`);
    try {
      await writeDurably(temporary, bytes, existing?.mode);
      await beforeReplacing?.();
      await renamePatiently(temporary, target);
    } catch (error) {
      await rm(temporary, { force: true }).catch(() => {});
      throw error;
    }
  });
}

/** Whether this is the name of a file that a write uses on its way. */
export function isLeftover(name: string): boolean {
  return TEMPORARY_NAME.test(name);
}

/** Removes the temporary files that processes left in a folder when they were killed. */
export async function sweepLeftovers(folder: string): Promise<void> {
  for (const name of await readdir(folder).catch(() => [])) {
    const stats = isLeftover(name) ? await statOrNull(join(folder, name)) : null;
    if (!stats || Date.now() - stats.mtimeMs < LEFTOVER_AGE_MS) continue;
    await rm(join(folder, name)).catch(() => {});
  }
}

async function writeDurably(
  path: string,
  bytes: Uint8Array | string,
  mode: number | undefined,
): Promise<void> {
  const file = await open(path, "wx");
  try {
    // Some disks, such as FAT and network shares, have no modes to set.
    if (mode !== undefined) await file.chmod(mode).catch(() => {});
    await file.writeFile(bytes);
    await file.sync();
  } finally {
    await file.close();
  }
}

async function renamePatiently(from: string, to: string): Promise<void> {
  for (const delay of RENAME_RETRY_DELAYS_MS) {
    try {
      return await rename(from, to);
    } catch {
      await sleep(delay);
    }
  }
  return rename(from, to);
}
