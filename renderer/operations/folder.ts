/** Working through a folder of pairs, and keeping its list true to the disk. */
import { counted } from "../../core/counting.ts";
import { hasLabels } from "../../core/project/document.ts";
import type { FolderEntry } from "../../host/server/contract.ts";
import { call } from "../api/client.ts";
import FolderOverview from "../dialogs/FolderOverview.svelte";
import { dialogs } from "../state/dialogs.svelte.ts";
import type { EditedPair } from "../state/edited-pair.svelte.ts";
import { notices, type Offer } from "../state/notices.svelte.ts";
import { task } from "../state/task.svelte.ts";
import { workspace } from "../state/workspace.svelte.ts";
import { openEntry } from "./opening.ts";
import { toggleReviewed } from "./reviewing.ts";

/** File watchers miss changes on network disks, so the folder is listed again at this interval… */
const POLL_MS = 2000;

/** …or at this multiple of the time that a listing takes, if that is longer. */
const POLL_IDLE_FACTOR = 10;

/** Open pairs whose change on the disk the user has been told of. */
const outdated = new WeakSet<EditedPair>();

/** Keeps the list up to date while the window is in sight. Gives the function that stops it. */
export function watchFolder(): () => void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const stopping = new AbortController();
  const { signal } = stopping;
  const poll = async (): Promise<void> => {
    const start = performance.now();
    // A host that does not answer is reported by whatever the user does next.
    if (!document.hidden) await followDisk().catch(() => {});
    clearTimeout(timer);
    const wait = Math.max(POLL_MS, POLL_IDLE_FACTOR * (performance.now() - start));
    if (!signal.aborted) timer = setTimeout(poll, wait);
  };
  timer = setTimeout(poll, POLL_MS);
  addEventListener("focus", poll, { signal });
  return () => {
    stopping.abort();
    clearTimeout(timer);
  };
}

/** Lists the folder again. If another program has changed the open pair, that shows too. */
async function followDisk(): Promise<void> {
  const { pair } = workspace;
  await workspace.refreshFolder();
  if (!pair?.origin.entry || outdated.has(pair)) return;
  if (!(await call("isOutdated", { pair: pair.id }))) return;
  const isBusy = task.progress !== null || dialogs.open.length > 0 || pair.autosave.isBusy;
  if (workspace.pair !== pair || isBusy || pair.autosave.fault) return;
  outdated.add(pair);
  const text = `${pair.title} was changed by another window or program.`;
  const reopen = (): Promise<void> => openEntry(pair.title);
  if (!workspace.entries.some((entry) => workspace.isOpen(entry))) {
    notices.warnOfFile(`${pair.title} is no longer in the folder.`);
  } else if (pair.autosave.hasSaved) {
    // The window may hold the only copy of edits that the other program wrote over.
    notices.warnOfFile(text, { label: "Show its version", accept: reopen });
  } else {
    await reopen();
    notices.tell(text);
  }
}

/** The next pair that is not reviewed, going round the end. Never the one that was reached last. */
export function nextUnreviewed(): FolderEntry | undefined {
  const { entries, position } = workspace;
  const around = [...entries.slice(position + 1), ...entries.slice(0, Math.max(position, 0))];
  return around.find((entry) => entry.status !== "reviewed" && !workspace.isOpen(entry));
}

export async function openNextUnreviewed(): Promise<void> {
  const next = nextUnreviewed();
  if (next) await openEntry(next.title);
}

/** Marks the pair as reviewed and goes on. `whenDone` is offered after the last. */
export async function finishPair(pair: EditedPair, whenDone: Offer): Promise<void> {
  if (!hasLabels(pair.document)) {
    return notices.tell(`${pair.title} has no labels to review yet. Fit it first, or skip it.`);
  }
  if (pair.document.status !== "reviewed" && !(await toggleReviewed(pair))) return;
  if (!nextUnreviewed()) await workspace.refreshFolder();
  if (workspace.pair !== pair) return;
  if (nextUnreviewed()) return openNextUnreviewed();
  // A failed save has its own alert.
  if (!(await pair.autosave.isSafe())) return;

  const left = workspace.entries.find(({ status }) => status !== "reviewed");
  const failed = workspace.folder?.failed.length ?? 0;
  if (left) return notices.tell(`${left.title} is the only pair that is not reviewed.`);
  if (failed === 0) return notices.tell("Every pair in the folder is reviewed.", whenDone);
  const failures = `The batch failed on ${counted(failed, "pair")}, and the overview says why.`;
  notices.tell(`${failures} The others are reviewed.`, whenDone);
}

export async function showOverview(): Promise<void> {
  await workspace.pair?.autosave.isSafe();
  const title = await dialogs.ask(FolderOverview, {});
  if (title !== null && title !== workspace.pair?.title) await openEntry(title);
}
