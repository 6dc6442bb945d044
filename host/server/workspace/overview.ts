import type { OverviewEntry, PairSketch } from "../api/contract.ts";
import { statOrNull } from "../../storage/files/disk.ts";
import { sketchPair } from "../../storage/folders/sketch.ts";
import type { RunTask, TaskControl } from "../../workers/tasks.ts";
import { listFolder } from "./folders.ts";
import type { Workspace } from "./workspace.ts";

export async function overviewOf(
  workspace: Workspace,
  folder: string,
  { signal, onProgress }: TaskControl,
): Promise<{ entries: OverviewEntry[] }> {
  await workspace.pairs.saved();
  const listed = (await listFolder(workspace, folder)).entries;
  const entries: OverviewEntry[] = [];
  for (const entry of listed) {
    onProgress?.({ stage: "Reading the pairs", fraction: entries.length / listed.length });
    const { files } = workspace.grants.get(entry.id, "entry").pair;
    entries.push({ ...entry, sketch: await sketchOf(workspace, files, signal) });
  }
  entries.sort((a, b) => rankOf(a) - rankOf(b) || doubtOf(b) - doubtOf(a));
  return { entries };
}

/** A pair is read again only if its files have changed, or something was wrong with it. */
async function sketchOf(
  { lanes, sketches }: Workspace,
  files: readonly string[],
  signal?: AbortSignal,
): Promise<PairSketch> {
  const stats = await Promise.all(files.map(statOrNull));
  const key = JSON.stringify([files, stats.map((it) => [it?.ino, it?.size, it?.mtimeMs])]);
  const run: RunTask = (name, input) => lanes.files.run(name, input, { signal });
  const sketch = sketches.get(key) ?? (await sketchPair(run, files));
  if (sketch.problem === null) sketches.set(key, sketch);
  return sketch;
}

/** Broken; labelled with nothing found; labelled; not yet labelled; reviewed. */
function rankOf({ status, sketch: { problem, labelSource, structures } }: OverviewEntry): number {
  if (problem !== null) return 0;
  if (status === "reviewed") return 4;
  if (structures.length > 0) return 2;
  return labelSource === "none" ? 3 : 1;
}

function doubtOf({ sketch: { doubtful, rows } }: OverviewEntry): number {
  return doubtful / Math.max(rows, 1);
}
