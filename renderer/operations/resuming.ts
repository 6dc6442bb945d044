/** What the window opens as it starts: what it had before a reload, or what it was started with. */
import { counted } from "../../core/counting.ts";
import { call } from "../api/client.ts";
import type { Origin } from "../state/edited-pair.svelte.ts";
import { notices } from "../state/notices.svelte.ts";
import { workspace } from "../state/workspace.svelte.ts";
import { open, openChosen, openEntry } from "./opening.ts";
import { closeAll } from "./saving.ts";

const STORAGE_KEY = "pairfit.place";

type Bookmark =
  | { readonly kind: "start" }
  | { readonly kind: "files"; readonly origin: Origin }
  | { readonly kind: "folder"; readonly folder: string; readonly title: string };

export async function resume(): Promise<void> {
  const stored = sessionStorage.getItem(STORAGE_KEY);
  const start = await workspace.refreshStart();
  try {
    if (stored) return await returnTo(JSON.parse(stored) as Bookmark);
  } catch {
    // A server that was started anew knows none of the old ids, so this is a first start.
  }
  await openChosen(start.files);
  if (start.drafts.length === 0 || !workspace.pair || notices.hasOffer) return;
  const offer = { label: "Show", accept: closeAll };
  notices.tell(`Recovered ${counted(start.drafts.length, "draft")} from last time.`, offer);
}

/** Notes what is open, for this tab alone, as its page goes away. */
export function keepPlace(): void {
  sessionStorage.setItem(STORAGE_KEY, JSON.stringify(bookmark()));
}

function bookmark(): Bookmark {
  const { pair, folder } = workspace;
  if (!pair) return { kind: "start" };
  const { state, draft } = pair.autosave;
  if (draft) return { kind: "files", origin: { files: [draft], kind: "draft" } };
  if (folder)
    return {
      kind: "folder",
      folder: folder.id,
      title: pair.title,
    };
  const origin = state.kind === "saved" ? { files: [state.file.id] } : pair.origin;
  return { kind: "files", origin };
}

async function returnTo(place: Bookmark): Promise<void> {
  if (place.kind === "files") await open(place.origin);
  if (place.kind === "folder") {
    workspace.folder = await call("listFolder", { folder: place.folder });
    const { entries } = workspace;
    const entry = entries.find(({ title }) => title === place.title) ?? entries.at(0);
    if (entry) await openEntry(entry.title);
  }
}
