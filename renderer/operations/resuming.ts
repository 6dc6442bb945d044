/** What the window opens as it starts: what it had before a reload, or what it was started with. */
import type { Start } from "../../host/api/contract.ts";
import { call } from "../api/client.ts";
import type { Origin } from "../state/edited-pair.svelte.ts";
import { notices } from "../state/notices.svelte.ts";
import { workspace } from "../state/workspace.svelte.ts";
import { counted } from "../wording.ts";
import { open, openChosen, openEntry } from "./opening.ts";
import { closeAll } from "./saving.ts";

const STORAGE_KEY = "pairfit.place";

type Bookmark =
  | { readonly kind: "start" }
  | { readonly kind: "files"; readonly origin: Origin }
  | { readonly kind: "draft"; readonly title: string }
  | { readonly kind: "folder"; readonly folder: string; readonly position: number };

export async function resume(): Promise<void> {
  const stored = sessionStorage.getItem(STORAGE_KEY);
  const start = await workspace.refreshStart();
  if (stored) {
    // A server that was started anew knows none of the old ids. Drafts are on the first screen.
    await returnTo(JSON.parse(stored) as Bookmark, start).catch(() => openChosen(start.files));
    return;
  }
  await openChosen(start.files);
  if (start.drafts.length === 0 || !workspace.pair) return;
  const offer = { label: "Show", accept: closeAll };
  notices.tell(`Recovered ${counted(start.drafts.length, "draft")} from last time.`, offer);
}

/** Notes what is open, for this tab alone, as its page goes away. */
export function keepPlace(): void {
  sessionStorage.setItem(STORAGE_KEY, JSON.stringify(bookmark()));
}

function bookmark(): Bookmark {
  const { pair, folder, position } = workspace;
  if (!pair) return { kind: "start" };
  const { state, hasSaved } = pair.autosave;
  if (state.kind !== "saved" && hasSaved) return { kind: "draft", title: pair.title };
  if (folder) return { kind: "folder", folder: folder.id, position };
  const origin = state.kind === "saved" ? { files: [state.file.id] } : pair.origin;
  return { kind: "files", origin };
}

async function returnTo(place: Bookmark, { drafts }: Start): Promise<void> {
  if (place.kind === "files") await open(place.origin);
  if (place.kind === "folder") {
    workspace.folder = await call("listFolder", { folder: place.folder });
    await openEntry(place.position);
  }
  const draft = place.kind === "draft" && drafts.find(({ title }) => title === place.title);
  if (draft) await open({ files: [draft.id], kind: "draft" });
}
