import type { FolderEntry, PairSummary } from "../../host/server/contract.ts";
import { call } from "../api/client.ts";

/** A row that is scrolled past within this time asks the host for nothing. */
const SETTLE_MS = 60;

/**
 * The summary of the entry that a component shows, which is read again when its files change. It is
 * null until the host answers. The last one stays meanwhile, so that nothing flickers.
 */
export function summaryOf(entry: () => FolderEntry): { readonly current: PairSummary | null } {
  const { id, stamp } = $derived(entry());
  let current = $state.raw<PairSummary | null>(null);
  $effect(() => {
    const wanted = { id, stamp };
    let isWanted = true;
    const timer = setTimeout(async () => {
      const summary = await call("summariseEntry", { entry: wanted.id }).catch(() => null);
      if (isWanted) current = summary;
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
