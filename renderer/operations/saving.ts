import { call } from "../api/client.ts";
import { EditedClip } from "../state/clip/edited-clip.svelte.ts";
import type { EditedPair } from "../state/edited-pair.svelte.ts";
import { notices } from "../state/notices.svelte.ts";
import { task } from "../state/task.svelte.ts";
import { workspace } from "../state/workspace.svelte.ts";
import { chooseToSave, confirm } from "./choosing.ts";

/** Every edit is saved anyway, so this asks for a file if there is none, and else only confirms. */
export async function save(pair: EditedPair): Promise<void> {
  if (pair.autosave.state.kind === "draft") return saveAs(pair);
  pair.autosave.save();
  await confirmSaved(pair);
}

export async function saveAs(pair: EditedPair): Promise<void> {
  // A clip's project is a folder.
  const target = await chooseToSave(
    fileStem(pair) + (pair instanceof EditedClip ? "-clip" : ".pairfit"),
  );
  if (!target) return;
  await pair.autosave.saveAs(target.id);
  await workspace.followSaveAs(pair);
  await confirmSaved(pair);
}

/** Saves over what another program wrote, or where the project was before it was moved. */
export async function overwrite(pair: EditedPair): Promise<void> {
  await pair.autosave.overwrite();
  await confirmSaved(pair);
}

/** The pair's title without what some systems forbid in a file's name. */
export function fileStem({ title }: Pick<EditedPair, "title">): string {
  return title.replace(/[<>:"/\\|?*]/g, "-");
}

/** Waits until the open pair is saved. If it cannot be, the user decides. */
export async function mayLeave(): Promise<boolean> {
  const { pair } = workspace;
  // Without edits no first labels are saved, so nothing incomplete stays behind.
  if (pair?.autosave.hasSaved || pair?.autosave.isBusy) await pair.tracking?.done;
  if (!pair || (await pair.autosave.isSafe())) return true;
  return confirm(`Leave ${pair.title} unsaved?`, pair.autosave.fault ?? "", "Leave it");
}

/** Tells the host that the window is done with a pair. */
export async function release(pair: EditedPair): Promise<void> {
  pair.tracking?.control.abort();
  await pair.autosave.isSafe();
  await call("close", { pair: pair.id });
}

export async function closeAll(): Promise<void> {
  task.cancel();
  if (!(await mayLeave())) return;
  const { pair } = workspace;
  workspace.show(null);
  workspace.folder = null;
  notices.clear();
  if (pair) await release(pair);
  await workspace.refreshStart();
}

async function confirmSaved({ autosave }: EditedPair): Promise<void> {
  await autosave.isSafe();
  if (autosave.state.kind !== "saved") return;
  const { file, backup = "" } = autosave.state;
  notices.tell(`Saved ${file.name}. Each edit is saved there as you make it. ${backup}`.trim());
}
