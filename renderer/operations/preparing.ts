import { photoUrl, runJob, TO_THE_END } from "../api/client.ts";
import { OVERVIEW_SIDE } from "../stage/overview-side.ts";
import { preferences } from "../state/preferences.svelte.ts";
import { workspace } from "../state/workspace.svelte.ts";

/** The browser keeps a picture at hand while an image refers to it. */
const pictures: HTMLImageElement[] = [];

/** Has the folder's next pair matched, fitted and its photos fetched while this one is looked at. */
export async function prepareNextEntry(): Promise<void> {
  const next = workspace.entries[workspace.position + 1];
  if (next?.status !== "new") return;
  const input = { entry: next.id, settings: workspace.matchSettings, model: preferences.lookFor };
  // What is wrong with the pair is told when it is opened.
  const photos = await runJob("prepareEntry", input, { signal: TO_THE_END }).catch(() => []);
  for (const [view, sha256] of photos.entries()) {
    (pictures[view] ??= new Image()).src = photoUrl(sha256, OVERVIEW_SIDE);
  }
}
