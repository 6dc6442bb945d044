import { InputError } from "../../core/input-error.ts";
import { sourceAt } from "../files/source.ts";
import type { FoundPair } from "../folders/folder-scanner.ts";
import { loadPair, sortFiles } from "../pairs/load-pair.ts";
import type { Pair } from "../pairs/pair.ts";
import type { Picture } from "../photos/photo-file.ts";
import type { RunTask } from "../workers/tasks.ts";
import type { Workspace } from "./workspace.ts";

/** The longest side in pixels: sharp on a HiDPI screen, in the overview and on a demo's card. */
const SIDES = { entry: 320, demo: 480 };

/** A small picture of a folder's pair or of a demo. */
export async function thumbnailOf(
  { grants, lanes, thumbnails }: Workspace,
  id: string,
  signal: AbortSignal,
): Promise<Picture> {
  const grant = grants.get(id, "entry", "demo");
  const known = thumbnails.get(id);
  if (known) return known;

  // A cancel may cost the thread its libraries, and a demo's picture is wanted at every start page.
  const control = grant.kind === "demo" ? {} : { signal };
  const run: RunTask = (name, input) => lanes.background.run(name, input, control);
  const pair = await (grant.kind === "demo"
    ? run("previewDemo", { id: grant.name, width: SIDES.demo })
    : loadEntry(run, grant.pair));
  const thumbnail = await run("renderThumbnail", { pair, longestSide: SIDES[grant.kind] });
  thumbnails.set(id, thumbnail);
  return thumbnail;
}

async function loadEntry(run: RunTask, { title, files }: FoundPair): Promise<Pair> {
  const loaded = await loadPair(run, await sortFiles(files.map(sourceAt)), { needsLabels: false });
  if ("pairs" in loaded)
    throw new InputError(`${title} holds several pairs, and has no one picture.`);
  return loaded;
}
