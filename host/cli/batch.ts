/** Shares the pairs of a batch among threads, and reports on them. */
import { availableParallelism, totalmem } from "node:os";
import { join } from "node:path";
import { counted } from "../../core/counting.ts";
import { colmapDatabase } from "../../core/formats/colmap/format.ts";
import { InputError } from "../../core/input-error.ts";
import type { ReportProgress } from "../../core/progress.ts";
import { digestOfFile, makeFolder } from "../storage/files/disk.ts";
import { PROJECT_EXTENSION } from "../storage/files/names.ts";
import {
  DATABASE_NAME,
  isExportFolder,
  makeExportFolder,
} from "../storage/folders/export-folder.ts";
import { readMasks } from "../workers/pipeline.ts";
import { print, showsProgress, warn, wipeProgressBar, withProgressBar } from "./terminal.ts";
import { WorkerPool } from "../workers/pool.ts";
import type { BatchItem, BatchPlan, Outcome } from "../workers/batch-pair.ts";
import { findBatchItems } from "./batch-items.ts";
import { checkSummaryPlace, type Shard, writeSummary } from "./batch-summary.ts";

export interface Batch extends Omit<BatchPlan, "masks"> {
  readonly input: string;
  /** hloc's, for an input that is its file of matches. */
  readonly features?: readonly string[];
  /** Mask files, for every pair alike. */
  readonly ignore?: readonly string[];
  readonly shard?: Shard;
  /** Pairs to work on at once. */
  readonly jobs?: number;
}

const DATABASE_FOLDER = "colmap";

/** What one thread may need for large photos, with room to spare. */
const BYTES_PER_THREAD = 1.5 * 2 ** 30;

/** A longer batch would push its own features out of the store before another run came to them. */
const MAX_STORED_PAIRS = 70;

/** A longer chain would save little more, and results should come roughly in order. */
const LONGEST_CHAIN = 16;

/** A pool of one for each job, so that a chain of pairs stays with the thread that has its features. */
const pools: WorkerPool[] = [];

/** Throws an `InputError`, once all else is done, if any pair failed. */
export async function runBatch(batch: Batch): Promise<void> {
  const { output, shard, jobs = defaultJobs() } = batch;
  while (pools.length < jobs) pools.push(new WorkerPool(1));
  const [{ run }] = pools;
  // A database is one export of all the pairs, and not one for each.
  const wantsDatabase = batch.to === colmapDatabase.name;
  const exports = wantsDatabase && { to: undefined, content: {} };
  const plan = { ...batch, ...exports, masks: await readMasks(run, batch.ignore) };
  const found = await findBatchItems(run, batch);
  for (const warning of found.warnings) warn(warning);
  const items = found.items.filter((_, index) => !shard || index % shard.count === shard.index - 1);
  await makeFolder(output);
  await checkSummaryPlace(output, batch);

  const keepsFeatures = sharePhotos(items);
  const storesFeatures = items.length <= MAX_STORED_PAIRS;
  const sharedDigest = items[0]?.pair === undefined ? null : await digestOfFile(items[0].files[0]);
  const work = (item: BatchItem, job: number): Promise<Outcome> =>
    pools[job]
      .run("processBatchItem", { item, plan, sharedDigest, keepsFeatures, storesFeatures })
      .catch(({ message }: Error) => ({
        pair: item.title,
        status: "failed",
        message,
      }));
  const outcomes = await withProgressBar((onProgress) =>
    workThrough(items, jobs, work, onProgress),
  );
  const summary = await writeSummary(output, outcomes, batch);

  const stale = outcomes.filter(({ hasOtherSettings }) => hasOtherSettings).length;
  if (stale > 0) {
    warn(
      `Kept ${counted(stale, "result")} made with other settings. --overwrite fits all pairs ` +
        "again without their edits, reviewed ones too, and keeps a .bak copy of each edited one.",
    );
  }
  const copies = outcomes.reduce((sum, outcome) => sum + (outcome.copies ?? 0), 0);
  if (copies > 0) {
    warn(
      `Replaced ${counted(copies, "file")} that may have been edited. ` +
        `Each has a .bak copy beside it, which ${summary} names.`,
    );
  }
  const [done, kept, failed] = ["done", "kept", "failed"].map(
    (status) => outcomes.filter((outcome) => outcome.status === status).length,
  );
  print(
    `${counted(items.length, "pair")}: ${done} done, ${kept} kept from before, ${failed} failed`,
  );
  print(`Wrote ${summary}`);
  if (wantsDatabase) await writeDatabase(batch, outcomes);
  if (failed > 0) throw new InputError(`${counted(failed, "pair")} failed. ${summary} says why.`);
}

/** It gets a sub-folder, which is not searched for pairs when the results are opened. */
async function writeDatabase(batch: Batch, outcomes: readonly Outcome[]): Promise<void> {
  const { output, shard, content } = batch;
  if (shard) return warn("A shard writes no database. A last run without --shard does.");
  const results = outcomes
    .filter(({ status }) => status !== "failed")
    .map(({ pair }) => ({ title: pair, files: [join(output, pair + PROJECT_EXTENSION)] }));
  if (results.length === 0) return;
  const folder = join(output, DATABASE_FOLDER);
  await makeExportFolder(folder);
  // As with every export of a batch, an earlier one is replaced, and copied first if it was changed.
  const overwrite = batch.overwrite || (await isExportFolder(folder));
  const { exportDatabase } = await import("./export-database.ts");
  await exportDatabase(results, { ...content, path: join(folder, DATABASE_NAME), overwrite });
}

/** Gives the outcomes in the order of the items. Only those under way are held in memory. */
async function workThrough(
  items: readonly BatchItem[],
  jobs: number,
  work: (item: BatchItem, job: number) => Promise<Outcome>,
  onProgress: ReportProgress,
): Promise<Outcome[]> {
  const outcomes: Outcome[] = [];
  const queue = chainsOf(items, jobs).values();
  let finished = 0;
  const report = (): void =>
    onProgress({
      stage: `${finished} of ${counted(items.length, "pair")}`,
      fraction: finished / (items.length || 1),
    });
  const takeTurns = async (job: number): Promise<void> => {
    for (const chain of queue) {
      for (const index of chain) {
        outcomes[index] = await work(items[index], job);
        announce(outcomes[index], `[${++finished}/${items.length}]`);
        report();
      }
    }
  };
  report();
  await Promise.all(Array.from({ length: jobs }, (_, job) => takeTurns(job)));
  return outcomes;
}

/**
 * The items' indices, in runs for one thread each. Neighbours that share a photo, as the frames of a
 * video do, stay together, so that its features are found once. Chains shorten towards the end, so
 * that the threads finish together (Polychronopoulos and Kuck's guided self-scheduling).
 */
export function chainsOf(items: readonly BatchItem[], threads: number): number[][] {
  const chains: number[][] = [];
  let room = 0;
  items.forEach(({ files }, index) => {
    if (
      room === 0 ||
      files.length < 2 ||
      !files.some((it) => items[index - 1].files.includes(it))
    ) {
      chains.push([]);
      room = Math.min(LONGEST_CHAIN, Math.ceil((items.length - index) / threads));
    }
    chains[chains.length - 1].push(index);
    room--;
  });
  return chains;
}

export function sharePhotos(items: readonly BatchItem[]): boolean {
  const photos = items.flatMap(({ files }) => (files.length < 2 ? [] : files));
  return new Set(photos).size < photos.length;
}

/** A log gets a line for each pair. A terminal has the bar, and hears only of failures. */
function announce({ pair, status, message }: Outcome, position: string): void {
  if (status !== "failed" && showsProgress()) return;
  wipeProgressBar();
  process.stderr.write(`${position} ${pair}: ${status}${message && `. ${message}`}\n`);
}

function defaultJobs(): number {
  // A container's or a scheduler's limit, where there is one.
  const memory = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  return Math.max(1, Math.min(availableParallelism(), Math.floor(memory / BYTES_PER_THREAD)));
}
