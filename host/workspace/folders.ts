import { InputError } from "../../core/input-error.ts";
import type { OpenFolder } from "../api/contract.ts";
import { sourceAt } from "../files/source.ts";
import type { Scan } from "../folders/folder-scanner.ts";
import { loadPair, sortFiles } from "../pairs/load-pair.ts";
import type { Picture } from "../pairs/photo-file.ts";
import type { Workspace } from "./workspace.ts";

/** In pixels; sharp in a list on a HiDPI screen. */
const THUMBNAIL_SIDE = 160;

export async function scanFolder(
  { grants, picker, scanner }: Workspace,
  id: string,
): Promise<Scan> {
  const grant = grants.get(id, "named", "listed");
  return scanner.scan(
    await picker.pathOf(grant),
    async (child) => grant.kind === "named" || picker.admits(child),
  );
}

export async function listFolder(workspace: Workspace, id: string): Promise<OpenFolder> {
  const { grants } = workspace;
  const { title, pairs, warnings } = await scanFolder(workspace, id);
  const entries = pairs.map((pair) => ({
    id: grants.add({ kind: "entry", pair }),
    title: pair.title,
    status: pair.status,
  }));
  return { id, title, entries, warnings };
}

export async function thumbnailOf(
  workspace: Workspace,
  id: string,
  signal: AbortSignal,
): Promise<Picture> {
  const { pair } = workspace.grants.get(id, "entry");
  const known = workspace.thumbnails.get(id);
  if (known) return known;

  const { run } = workspace.lanes.background;
  const files = await sortFiles(pair.files.map(sourceAt));
  const loaded = await loadPair((name, input) => run(name, input, { signal }), files, {
    needsLabels: false,
  });
  const photo = "pairs" in loaded ? null : loaded.photos[0];
  if (!photo) throw new InputError(`${pair.title} has no photo to show.`);
  const thumbnail = await run("renderPicture", { photo, longestSide: THUMBNAIL_SIDE }, { signal });
  workspace.thumbnails.set(id, thumbnail);
  return thumbnail;
}
