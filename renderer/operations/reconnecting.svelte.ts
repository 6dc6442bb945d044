import { untrack } from "svelte";
import { connection } from "../api/connection.svelte.ts";
import { notices } from "../state/notices.svelte.ts";
import { workspace } from "../state/workspace.svelte.ts";

const POLL_MS = 1000;

/** Polls a lost server, and catches up once it is back. Call it while a component is set up. */
export function reconnectWhenLost(): void {
  $effect(() => {
    if (!connection.isLost) return undefined;
    const timer = setInterval(() => void connection.check(), POLL_MS);
    return () => clearInterval(timer);
  });
  $effect(() => {
    if (connection.reconnections > 0) untrack(() => void catchUp());
  });
}

/** Masks, motion and photos watch the connection themselves. */
async function catchUp(): Promise<void> {
  notices.expire("attempt");
  const autosave = workspace.pair?.autosave;
  if (autosave?.isCutOff) autosave.save();
  // A restarted server has new ids for the demos, the drafts and a folder's pairs.
  await Promise.all([workspace.refreshStart(), workspace.refreshFolder()]);
}
