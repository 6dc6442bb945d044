import type { OpenFolder } from "../../host/server/api/contract.ts";
import { runJob } from "../api/client.ts";
import FolderOverview from "../dialogs/FolderOverview.svelte";
import { dialogs } from "../state/dialogs.svelte.ts";
import { task } from "../state/task.svelte.ts";
import { workspace } from "../state/workspace.svelte.ts";
import { openEntry } from "./opening.ts";

export async function showOverview({ id: folder, title }: OpenFolder): Promise<void> {
  await workspace.pair?.autosave.isSafe();
  const overview = await task.run("Reading the pairs", async (control) => {
    await workspace.refreshFolder();
    return runJob("overview", { folder }, control);
  });
  if (!overview) return;
  const chosen = await dialogs.ask(FolderOverview, { title, entries: overview.entries });
  const position = workspace.entries.findIndex((entry) => entry.title === chosen);
  const isOpen = workspace.entries[position]?.id === workspace.pair?.origin.files[0];
  if (position >= 0 && !isOpen) await openEntry(position);
}
