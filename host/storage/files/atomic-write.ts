import { createHash, randomBytes, randomInt } from "node:crypto";
import { access, constants, open, readdir, rename, rm, unlink, writeFile } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { realPathOf, statOrNull, writing } from "./disk.ts";
import { foldName } from "./names.ts";

/** Windows refuses a rename while a virus scanner or a backup has the file open; that passes. */
const RENAME_RETRY_DELAYS_MS = process.platform === "win32" ? [10, 50, 200, 500] : [];

const TEMPORARY_NAME = /^\.pairfit-[0-9a-f]{12}\.tmp$/;

/** No write lasts a day, even by the clock of another machine. */
const LEFTOVER_AGE_MS = 24 * 60 * 60 * 1000;

/** The longest random wait of a write that a rival has interrupted. */
const BACKOFF_MS = 20;

interface WriteOptions {
  /** Throws to keep the old bytes. No other guarded write of the file comes between it and the swap. */
  readonly guard?: () => Promise<void>;
  /** The permissions of a file that is new. */
  readonly mode?: number;
}

/**
 * Replaces a file in one step: whenever the process dies, the path holds all of the old bytes or
 * all of the new.
 *
 * With a `guard` it is a compare-and-swap, also across processes. Each writer makes its temporary
 * file, deletes those of its rivals, runs the guard, and renames. Of two writers, the one that made
 * its file later either deletes the other's, whose rename then fails, or finds it renamed already,
 * so that its guard sees the new bytes. There is no lock for a killed process to leave behind.
 *
 * (`write-file-atomic` takes a short write for a whole one, and so cuts files off on a full disk.)
 */
export function writeAtomically(
  path: string,
  bytes: Uint8Array | string,
  { guard, mode }: WriteOptions = {},
): Promise<void> {
  return writing(path, async () => {
    const existing = await statOrNull(path);
    // A pipe or a device, such as /dev/stdout, is written to and never replaced.
    if (existing && !existing.isFile()) return writeFile(path, bytes);
    // A rename would replace a read-only file, or a link instead of what it points to.
    if (existing) await access(path, constants.W_OK);
    const target = existing ? await realPathOf(path) : path;

    const prefix = temporaryPrefixFor(target);
    for (let attempt = 1; ; attempt++) {
      const temporary = join(dirname(target), `${prefix}${randomBytes(3).toString("hex")}.tmp`);
      try {
        await writeDurably(temporary, bytes, existing?.mode ?? mode);
        if (guard) await deleteRivals(temporary, prefix).then(guard);
        if (await renameIfPresent(temporary, target)) return;
      } catch (error) {
        await rm(temporary, { force: true }).catch(() => {});
        throw error;
      }
      await sleep(randomInt(BACKOFF_MS * attempt));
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

/** The same for all writers of one file, in whichever letter case they name it. */
function temporaryPrefixFor(path: string): string {
  const name = foldName(basename(path));
  return `.pairfit-${createHash("sha256").update(name).digest("hex").slice(0, 6)}`;
}

async function deleteRivals(temporary: string, prefix: string): Promise<void> {
  const folder = dirname(temporary);
  for (const name of await readdir(folder)) {
    if (!name.startsWith(prefix) || !isLeftover(name) || name === basename(temporary)) continue;
    await unlink(join(folder, name)).catch(() => {});
  }
}

/** False if a rival has deleted `from`. */
async function renameIfPresent(from: string, to: string): Promise<boolean> {
  for (let attempt = 0; ; attempt++) {
    try {
      await rename(from, to);
      return true;
    } catch (error) {
      if (!(await statOrNull(from))) return false;
      if (attempt === RENAME_RETRY_DELAYS_MS.length) throw error;
      await sleep(RENAME_RETRY_DELAYS_MS[attempt]);
    }
  }
}
