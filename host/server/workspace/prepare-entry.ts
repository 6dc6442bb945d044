import { locksOf } from "../../../core/project/apply-fit.ts";
import { applyMatches } from "../../../core/project/apply-matches.ts";
import type { MatchSettings } from "../../../core/matching/settings.ts";
import type { ModelRequest } from "../../../core/geometry/model-name.ts";
import { isFile } from "../../storage/files/disk.ts";
import { sourceAt } from "../../storage/files/source.ts";
import { loadOnePair, sortFiles } from "../../storage/pairs/load-pair.ts";
import type { TaskControl } from "../../workers/tasks.ts";
import type { Workspace } from "./workspace.ts";

/**
 * Matches and fits a folder's pair as the window would on opening it, and writes nothing. Gives the
 * `sha256` of its photos, or none if it is more than two photos and so needs no matching.
 */
export async function prepareEntry(
  { ahead, grants, lanes, matcher, pairs }: Workspace,
  { entry, settings, model }: { entry: string; settings: MatchSettings; model: ModelRequest },
  control: TaskControl,
): Promise<string[]> {
  const { pair: found } = grants.get(entry, "entry");
  const files = await sortFiles(found.files.map(sourceAt));
  if (files.data || (await isFile(found.project))) return [];
  const signal = ahead.restart();
  control.signal?.addEventListener("abort", () => signal.aborted || ahead.restart());

  const loaded = await loadOnePair(lanes.files.run, files);
  const [first, second] = loaded.photos;
  if (!first || !second) return [];
  const photos = [first, second].map((photo) => pairs.addPhoto(photo).sha256);
  const { ignored, fitSettings } = loaded.document;
  const matches = await ahead.keep(
    { photos, settings, ignored },
    matcher.match({ photos: [first, second], settings, ignored }, { signal }),
  );
  ahead.matched = found.project;
  const document = applyMatches(loaded.document, matches, settings);
  const locks = locksOf(document);
  const request = { points: document.points, model, settings: fitSettings, locks };
  await ahead.keep(request, lanes.fitting.run("fit", request, { signal }));
  return photos;
}
