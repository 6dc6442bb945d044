import { readFile } from "node:fs/promises";
import { InputError } from "../../../core/input-error.ts";
import { demoPaths } from "../../demos.ts";
import { sourceAt } from "../../storage/files/source.ts";
import type { FoundPair } from "../../storage/folders/folder-scanner.ts";
import { loadPair, sortFiles } from "../../storage/pairs/load-pair.ts";
import type { Pair } from "../../storage/pairs/pair.ts";
import type { Picture } from "../../storage/photos/photo-file.ts";
import type { RunTask } from "../../workers/tasks.ts";
import type { Workspace } from "./workspace.ts";

/** The longest side in pixels: sharp on a HiDPI screen. */
const SIDE = 320;

/** A small picture of a folder's pair or of a demo. */
export async function thumbnailOf(
  { builtFolder, grants, lanes, thumbnails }: Workspace,
  id: string,
  signal: AbortSignal,
): Promise<Picture> {
  const grant = grants.get(id, "entry", "demo");
  if (grant.kind === "demo") {
    return { type: "jpeg", bytes: await readFile(demoPaths(builtFolder, grant.name).card) };
  }
  const known = thumbnails.get(id);
  if (known) return known;

  const run: RunTask = (name, input) => lanes.background.run(name, input, { signal });
  const pair = await loadEntry(run, grant.pair);
  const thumbnail = await run("renderThumbnail", { pair, longestSide: SIDE });
  thumbnails.set(id, thumbnail);
  return thumbnail;
}

async function loadEntry(run: RunTask, { title, files }: FoundPair): Promise<Pair> {
  const loaded = await loadPair(run, await sortFiles(files.map(sourceAt)), { needsLabels: false });
  if ("pairs" in loaded)
    throw new InputError(`${title} holds several pairs, and has no one picture.`);
  return loaded;
}
