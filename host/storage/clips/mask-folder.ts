/** A project's `masks/`: a PNG for each frame, for other programs. Pairfit never reads a mask from it. */
import { rm } from "node:fs/promises";
import { join } from "node:path";
import type { Key } from "../../../core/clip/editing/project.ts";
import { maskNameOf } from "../../../core/formats/clip/formats.ts";
import { MASK } from "../../../core/formats/clip/stored.ts";
import type { Size } from "../../../core/image.ts";
import { writeAtomically } from "../files/atomic-write.ts";
import { isFile, makeFolder, readNamedBytes } from "../files/disk.ts";
import { writeFiles } from "../overwrite.ts";
import { isOwnOutput, markAsOwn } from "../own-output.ts";
import { ClipData } from "./clip-data.ts";

export function maskFolderOf(project: string): string {
  return join(project, "masks");
}

/** Null if there is no file. */
async function readMaskOf(
  project: string,
  frame: string,
): Promise<{ path: string; old: Buffer | null }> {
  const path = join(maskFolderOf(project), maskNameOf(frame));
  return {
    path,
    old: (await isFile(path)) ? Buffer.from((await readNamedBytes(path)).bytes) : null,
  };
}

/** The paths of these frames' masks that another program has saved. */
export async function foreignMasks(project: string, frames: readonly string[]): Promise<string[]> {
  const foreign: string[] = [];
  for (const frame of frames) {
    const { path, old } = await readMaskOf(project, frame);
    if (old && !isOwnOutput(old)) foreign.push(path);
  }
  return foreign;
}

export async function removeOwnMasks(project: string, frames: readonly string[]): Promise<void> {
  for (const frame of frames) {
    const { path, old } = await readMaskOf(project, frame);
    if (old && isOwnOutput(old)) await rm(path).catch(() => {});
  }
}

/**
 * Brings these frames' PNGs up to date. Each holds its mask's key as text, so one that a killed
 * process left behind is known to be stale. Gives the paths that it left to another program.
 */
export async function writeMaskFiles(input: {
  project: string;
  size: Size;
  frames: readonly { name: string; mask: Key }[];
  overwrite: boolean;
}): Promise<string[]> {
  const { project, size, frames, overwrite } = input;
  const { davisPng } = await import("../../../core/formats/clip/write-masks.ts");
  const kept: string[] = [];
  await makeFolder(maskFolderOf(project));
  for (const { name, mask } of frames) {
    const { path, old } = await readMaskOf(project, name);
    const isForeign = old !== null && !isOwnOutput(old);
    if (isForeign && !overwrite) kept.push(path);
    if (isForeign ? !overwrite : old?.includes(mask)) continue;
    const bytes = markAsOwn(
      davisPng(await new ClipData(project).get(MASK, mask), size, { Pairfit: mask }),
    );
    if (isForeign) await writeFiles([{ path, bytes }], { inputs: [], overwrite });
    else await writeAtomically(path, bytes);
  }
  return kept;
}
