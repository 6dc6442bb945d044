import type { Jobs } from "../../host/server/jobs.ts";
import { OVERVIEW_SIDE, photoUrl, runJob, TO_THE_END } from "../api/client.ts";
import { choices } from "../state/choices.ts";
import { preferences } from "../state/preferences.svelte.ts";
import { workspace } from "../state/workspace.svelte.ts";

/** The browser keeps a picture at hand while an image refers to it. */
const pictures: HTMLImageElement[] = [];

/** What the host has finished preparing. */
let ready: Jobs["prepareEntry"]["input"] | null = null;

function requestFor(entry: string): Jobs["prepareEntry"]["input"] {
  return { entry, settings: choices.matchSettings, model: preferences.lookFor };
}

/** Whether the host has this entry's labels at hand. */
export function isPrepared(entry: string): boolean {
  return JSON.stringify(ready) === JSON.stringify(requestFor(entry));
}

/** Has the folder's next pair matched, fitted and its photos fetched while this one is looked at. */
export async function prepareNextEntry(): Promise<void> {
  ready = null;
  const next = workspace.entries[workspace.position + 1];
  if (next?.status !== "new") return;
  const input = requestFor(next.id);
  // What is wrong with the pair is told when it is opened.
  const photos = await runJob("prepareEntry", input, { signal: TO_THE_END }).catch(() => []);
  if (photos.length > 0) ready = input;
  for (const [view, sha256] of photos.entries()) {
    const picture = (pictures[view] ??= new Image());
    picture.src = photoUrl(sha256, OVERVIEW_SIDE);
    picture.decode().catch(() => {});
  }
}
