import pLimit from "p-limit";
import type { FolderEntry, PairSummary } from "../../host/server/contract.ts";
import { call } from "../api/client.ts";
import { task } from "./task.svelte.ts";
import { workspace } from "./workspace.svelte.ts";

/** A row that is scrolled past within this time asks the host for nothing. */
const SETTLE_MS = 60;

/** A browser has six connections to the host, and photos and edits need theirs. */
const inTurn = pLimit(2);

/**
 * The summary of the entry that a component shows, or null until the host answers. It is asked for
 * again after each listing of the folder, so only the files of pairs in sight are checked.
 */
export function summaryOf(entry: () => FolderEntry): { readonly current: PairSummary | null } {
  const id = $derived(entry().id);
  let current = $state.raw<PairSummary | null>(null);
  $effect(() => {
    // The pair that the user is waiting for goes first.
    if (task.progress) return;
    const wanted = { id, listing: workspace.listings };
    let isWanted = true;
    const timer = setTimeout(async () => {
      const summary = await inTurn(() =>
        isWanted ? call("summariseEntry", { entry: wanted.id }).catch(() => null) : null,
      );
      if (isWanted && summary && (summary.stamp !== current?.stamp || current?.problem)) {
        current = summary;
      }
    }, SETTLE_MS);
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  });
  return {
    get current() {
      return current;
    },
  };
}
