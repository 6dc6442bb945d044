/** What the list and the overview show of a folder's pairs. Each is read only when it is asked for. */
import { readFile } from "node:fs/promises";
import pLimit from "p-limit";
import { colourOf } from "../../../core/project/palette.ts";
import { isEdited } from "../../../core/project/history.ts";
import { countDoubtful } from "../../../core/project/review-order.ts";
import { rowsByLabel } from "../../../core/project/rows.ts";
import { pointOf } from "../../../core/geometry/views.ts";
import { InputError } from "../../../core/input-error.ts";
import type { Control } from "../../../core/progress.ts";
import type { PairSummary } from "../contract.ts";
import { demoPaths } from "../../demos.ts";
import { digestOf } from "../../storage/files/disk.ts";
import { type FoundPair, stampOf } from "../../storage/folders/folder-scanner.ts";
import type { LoadedPair } from "../../storage/pair.ts";
import type { Picture } from "../../storage/photos/photo-file.ts";
import type { RunTask } from "../../workers/tasks.ts";
import { loadEntry, scanFolder } from "./folders.ts";
import type { Workspace } from "./workspace.ts";

/** The longest side of a thumbnail in pixels: sharp on a HiDPI screen. */
const THUMBNAIL_SIDE = 320;

/** More dots than this would hide a thumbnail. */
const MAX_DOTS = 300;

const RANKING_THREADS = 2;

const BLANK: Omit<PairSummary, "stamp"> = {
  problem: null,
  isEdited: false,
  labelSource: "none",
  rows: 0,
  doubtful: 0,
  photo: null,
  structures: [],
};

/** A thumbnail that is scrolled away while it waits here is skipped, and no thread is cancelled. */
const thumbnailTurn = pLimit(1);

/** A small picture of a folder's pair or of a demo. */
export async function thumbnailOf(
  { builtFolder, grants, lanes, thumbnails }: Workspace,
  id: string,
  signal: AbortSignal,
): Promise<Picture> {
  const grant = grants.get(id, "entry", "demo");
  if (grant.kind === "demo") {
    return { type: "jpeg", bytes: await readFile(demoPaths(builtFolder, grant.name).card) };
  }
  const stamp = await stampOfEntry(grant.pair);
  const known = thumbnails.get(stamp);
  if (known) return known;

  return thumbnailTurn(async () => {
    signal.throwIfAborted();
    const { run } = lanes.background;
    const pair = await loadEntry(run, grant.pair, { needsLabels: false });
    if ("pairs" in pair) {
      throw new InputError(`${grant.pair.title} holds several pairs, and has no one picture.`);
    }
    const thumbnail = await run("renderThumbnail", { pair, longestSide: THUMBNAIL_SIDE });
    thumbnails.set(stamp, thumbnail);
    return thumbnail;
  });
}

export function summariseEntry(workspace: Workspace, id: string): Promise<PairSummary> {
  const { grants, lanes } = workspace;
  return summarise(workspace, grants.get(id, "entry").pair, lanes.background.run);
}

/** The titles of a folder's pairs, those that need attention first. This reads them all. */
export async function rankPairs(
  workspace: Workspace,
  folder: string,
  { signal, onProgress }: Control,
): Promise<string[]> {
  const { pairs } = await scanFolder(workspace, folder);
  let done = 0;
  // The overview is modal, so the threads that open files are free.
  const ranked = await pLimit(RANKING_THREADS).map(pairs, async (pair) => {
    signal?.throwIfAborted();
    onProgress?.({ stage: "Reading the pairs", fraction: done++ / pairs.length });
    const summary = await summarise(workspace, pair, workspace.lanes.files.run);
    const doubt = summary.doubtful / Math.max(summary.rows, 1);
    return { title: pair.title, rank: rankOf(pair, summary), doubt };
  });
  return ranked.sort((a, b) => a.rank - b.rank || b.doubt - a.doubt).map(({ title }) => title);
}

/** Faulty; labelled with nothing found; labelled; not yet labelled; reviewed. */
function rankOf({ status, failure }: FoundPair, summary: PairSummary): number {
  if (summary.problem !== null || failure !== undefined) return 0;
  if (status === "reviewed") return 4;
  if (summary.structures.length > 0) return 2;
  return summary.labelSource === "none" ? 3 : 1;
}

/** A pair is read again only if its files have changed, or something was wrong with it. */
async function summarise(
  { summaries }: Workspace,
  entry: FoundPair,
  run: RunTask,
): Promise<PairSummary> {
  const stamp = await stampOfEntry(entry);
  const known = summaries.get(stamp);
  if (known) return known;
  try {
    const loaded = await loadEntry(run, entry, { needsLabels: false });
    const summary = { ...("pairs" in loaded ? BLANK : summaryOf(loaded)), stamp };
    if (summary.problem === null) summaries.set(stamp, summary);
    return summary;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { ...BLANK, stamp, problem: error.message };
  }
}

function summaryOf(pair: LoadedPair): typeof BLANK {
  const { document, photos, photoProblems, projectDigest } = pair;
  const { points, labels, labelSource, structures } = document;
  const members = rowsByLabel(labels);
  const stride = Math.ceil(labels.filter(Boolean).length / MAX_DOTS);
  return {
    problem: photoProblems.at(0)?.message ?? null,
    isEdited: projectDigest !== null && isEdited(pair),
    labelSource,
    rows: points.count,
    doubtful: countDoubtful(document),
    photo: photos[0] && { width: photos[0].width, height: photos[0].height },
    structures: structures.map((structure) => ({
      colour: colourOf(structure),
      dots: (members.get(structure.label) ?? [])
        .filter((_, index) => index % stride === 0)
        .flatMap((row) => pointOf(points, row, 0))
        .filter(Number.isFinite),
    })),
  };
}

/** Changes whenever something does that the pair is read from. */
async function stampOfEntry({ files, photos, readOptions }: FoundPair): Promise<string> {
  const stamps = await Promise.all([...new Set([...files, ...photos])].map(stampOf));
  return digestOf(Buffer.from(JSON.stringify([files, stamps, readOptions]))).slice(0, 16);
}
