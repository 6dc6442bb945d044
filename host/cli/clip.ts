/** `pairfit clip`, and `pairfit convert` of a clip. */
import { resolve } from "node:path";
import { type Clip, DOUBTFUL, readyFronts, thingsOf } from "../../core/clip/editing/project.ts";
import { counted } from "../../core/counting.ts";
import { clipFormatFor, LAST_INDEX } from "../../core/formats/clip/formats.ts";
import { InputError } from "../../core/input-error.ts";
import { nameOf } from "../../core/project/palette.ts";
import { ClipProject } from "../storage/clips/clip-project.ts";
import { type ClipExport, exportClipTo } from "../storage/clips/export-clip.ts";
import { maskFolderOf } from "../storage/clips/mask-folder.ts";
import { startClip } from "../storage/clips/start-clip.ts";
import { describeBackup } from "../storage/overwrite.ts";
import { clipOperations } from "../workers/clip-operations.ts";
import { carryNewest, fitProject } from "../workers/clip-work.ts";
import { CLIP_THREADS } from "../workers/lanes.ts";
import { WorkerPool } from "../workers/pool.ts";
import { runHere } from "../workers/tasks.ts";
import { print, printJson, warn, withProgressBar } from "./terminal.ts";

export interface ClipFlags {
  readonly output: string;
  readonly firstMask?: string;
  readonly seed: number;
  readonly overwrite?: boolean;
  readonly json?: boolean;
}

/** Frames or files that a line lists before it counts the rest. */
const LISTED = 8;

export async function runClip(frames: string, flags: ClipFlags): Promise<void> {
  const { output, overwrite } = flags;
  const { project, backup } = await withProgressBar((onProgress) =>
    startClip(runHere, {
      ...flags,
      frames: resolve(frames),
      project: resolve(output),
      onProgress,
      warn,
    }),
  );
  if (backup) warn(describeBackup(backup));
  const resumed = project.clip.frames.length;
  const pool = new WorkerPool(CLIP_THREADS);
  const kept = new Set<string>();
  const writeMasks = async (): Promise<void> => {
    for (const path of await project.writeMasks(runHere, overwrite)) kept.add(path);
  };
  try {
    await withProgressBar(async (onProgress) => {
      const operations = clipOperations(pool.run, CLIP_THREADS);
      // A mask that cannot be written is tried again at the end, and reported then.
      const onSaved = (): void => void writeMasks().catch(() => {});
      const work = { operations, run: runHere, onProgress, onSaved };
      await fitProject(project, work);
      while (readyFronts(project.clip).length > 0) await carryNewest(project, work);
    });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    await writeMasks().catch(() => {});
    const done = counted(project.clip.frames.length, "frame");
    throw new InputError(
      `${error.message} The same command then goes on after the ${done} in ${output}.`,
    );
  } finally {
    await pool.close();
  }
  await writeMasks();
  await project.sweep();

  if (kept.size > 0) {
    warn(
      `another program saved ${listed([...kept])}, so Pairfit left that as it is. --overwrite replaces it, and keeps a .bak copy.`,
    );
  }
  const summary = summaryOf(project.clip);
  if (summary.things.some(({ id }) => id > LAST_INDEX)) {
    warn(
      `a PNG has no index above ${LAST_INDEX}, so later things share that one. COCO tells them apart.`,
    );
  }
  if (flags.json) return printJson(summary);
  const earlier = resumed > 0 ? ` (${resumed} from an earlier run)` : "";
  print(
    `${counted(summary.things.length, "moving thing")} in ${counted(summary.frames, "frame")}${earlier}`,
  );
  for (const { name, first, last } of summary.things) {
    print(`  ${name}${first > 0 ? `: frames ${first} to ${last}` : ""}`);
  }
  if (summary.cuts.length > 0) print(`Cuts before frames ${listed(summary.cuts)}`);
  if (summary.doubtful.length > 0) print(`Doubtful frames: ${listed(summary.doubtful)}`);
  print(`Wrote ${maskFolderOf(output)}`);
}

/** Frames count from 1, as in the window. */
interface Summary {
  readonly frames: number;
  readonly things: readonly { id: number; name: string; first: number; last: number }[];
  readonly cuts: readonly number[];
  readonly doubtful: readonly number[];
}

function summaryOf(clip: Clip): Summary {
  const { frames } = clip;
  return {
    frames: frames.length,
    things: thingsOf(clip).map(({ id, name }) => ({
      id,
      name: nameOf("fundamental", { label: id, name }),
      first: frames.findIndex(({ things }) => things.includes(id)) + 1,
      last: frames.findLastIndex(({ things }) => things.includes(id)) + 1,
    })),
    cuts: frames.flatMap(({ isCut }, index) => (isCut ? index + 1 : [])),
    doubtful: frames.flatMap((it, index) =>
      it.doubt >= DOUBTFUL && !it.isReviewed ? index + 1 : [],
    ),
  };
}

function listed(items: readonly (string | number)[]): string {
  const rest = items.length > LISTED ? ` and ${items.length - LISTED} more` : "";
  return items.slice(0, LISTED).join(", ") + rest;
}

export async function convertClip(
  folder: string,
  path: string,
  { to, frames, overwrite }: Pick<ClipExport, "frames"> & { to?: string; overwrite?: boolean },
): Promise<void> {
  if (path === "-")
    throw new InputError("A clip is not printed. Name a file or a folder to write.");
  const { name: format, ending } = clipFormatFor(path, to);
  const project = await ClipProject.open(resolve(folder));
  const { paths, backups } = await withProgressBar((onProgress) =>
    exportClipTo(runHere, project, { path, format, frames, overwrite }, { onProgress }),
  );
  for (const backup of backups) warn(describeBackup(backup));
  const front = project.clip.fronts.at(-1);
  if (front) {
    warn(
      `a correction was carried only as far as frame ${front.index + 1}. Open the clip in the window, or resume it with pairfit clip, and export again.`,
    );
  }
  print(ending === null ? `Wrote ${counted(paths.length, "mask")} to ${path}` : `Wrote ${path}`);
}
