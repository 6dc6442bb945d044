/** What an edit of a clip's pair means for the clip. */
import { type LabelRuns, pixelsOf, runsOf } from "../../geometry/label-runs.ts";
import type { PixelLabels, Size } from "../../image.ts";
import { changeBetween, isEmptyChange } from "../../project/change.ts";
import { NO_ROW, rowWithId } from "../../project/columns.ts";
import { OUTLIER, type PairDocument } from "../../project/document.ts";
import { rowsWhere } from "../../project/rows.ts";
import { cellAt, labelsUnder, rowsOf } from "./frame-pair.ts";
import { BACKGROUND, type Thing } from "./project.ts";

/**
 * The new label plus one for each pixel that changes, and 0 for the rest. Unlike a whole mask, it
 * undoes nothing that a carried correction has changed meanwhile.
 */
export type Patch = LabelRuns;

export interface ClipEdit {
  readonly description: string;
  /** The frame with which the edited pair begins. */
  readonly index: number;
  /** It is undone with the last step, as the moves of one drag are. */
  readonly joins?: boolean;
  /** For that frame and its partner. */
  readonly patches?: readonly [Patch | null, Patch | null];
  readonly rows?: PairDocument;
  /** Those that are new, or have another style. */
  readonly things?: readonly Thing[];
  readonly isReviewed?: boolean;
  /** These become part of another thing, or of the background, in every frame. */
  readonly merged?: { readonly things: readonly number[]; readonly into: number };
}

export type PairEdit = Pick<ClipEdit, "patches" | "rows" | "things" | "isReviewed">;

/**
 * A relabelled match on the background takes the pixels within this many mean spacings of the
 * matches. Further off, nothing says that they are the same thing.
 */
const REACH_IN_SPACINGS = 1.5;

export function editBetween(before: PairDocument, after: PairDocument): PairEdit {
  const [first, second] = after.frozenMasks.map((mask, view) => {
    const old = before.frozenMasks[view];
    return old && mask && mask !== old ? patchBetween(old, mask) : null;
  });
  const isPainted = after.frozenMasks !== before.frozenMasks;
  const patches = [isPainted ? first : patchOfRelabelling(before, after), second] as const;
  const rows = rowsOf(isPainted ? withLockedRelabelled(before, after) : after);
  const things = after.structures.flatMap(({ label, name, colour, rigid }): Thing[] => {
    const old = before.structures.find((structure) => structure.label === label);
    const isSame = old?.name === name && old.colour === colour && old.rigid === rigid;
    return isSame ? [] : [{ id: label, name, colour, ...(rigid === false && { rigid }) }];
  });
  return {
    ...(patches.some(Boolean) && { patches }),
    ...(!isEmptyChange(changeBetween(rowsOf(before), rows)) && { rows }),
    ...(things.length > 0 && { things }),
    ...(after.status !== before.status && { isReviewed: after.status === "reviewed" }),
  };
}

/** Paint locks and adds no row, since rows follow the masks anyway. It only overrules earlier locks. */
function withLockedRelabelled(before: PairDocument, after: PairDocument): PairDocument {
  const labels = before.labels.map((label, row) =>
    before.locked[row] ? (after.labels[rowWithId(after.ids, before.ids[row])] ?? label) : label,
  );
  return { ...before, labels };
}

/** A fit changes no frozen mask, and so only tells the outliers among the rows that are not locked. */
export function editOfFit(after: PairDocument): PairEdit {
  return { rows: rowsOf(after) };
}

export function withThings(things: readonly Thing[], changed: readonly Thing[] = []): Thing[] {
  return [...things.filter(({ id }) => !changed.some((thing) => thing.id === id)), ...changed];
}

export function applyPatch(mask: LabelRuns, patch: Patch): LabelRuns {
  const [pixels, { labels: changes }] = [pixelsOf(mask), pixelsOf(patch, mask)];
  for (let at = 0; at < changes.length; at++) if (changes[at]) pixels.labels[at] = changes[at] - 1;
  return runsOf(pixels);
}

function patchBetween(before: LabelRuns, after: LabelRuns): Patch | null {
  const [old, { labels }] = [pixelsOf(before), pixelsOf(after, before)];
  return patchOf(old, (at) => labels[at]);
}

function patchOf(old: PixelLabels, labelAt: (cell: number) => number): Patch | null {
  const labels = new Uint16Array(old.labels.length);
  for (let at = 0; at < labels.length; at++) {
    const label = labelAt(at);
    const inMask = label === BACKGROUND ? 0 : label;
    if (inMask !== old.labels[at]) labels[at] = inMask + 1;
  }
  const patch = runsOf({ ...old, labels });
  return patch.runs.length > 2 || patch.runs[0] > 0 ? patch : null;
}

/**
 * Matches that are given to another structure take their Voronoi cells with them, among the matches
 * of the region that they lay in. So a split keeps the thing's outline. An outlier takes nothing.
 */
function patchOfRelabelling(before: PairDocument, after: PairDocument): Patch | null {
  const [[photo], [frozen]] = [before.photos, before.frozenMasks];
  if (!photo || !frozen || after.labels === before.labels) return null;
  const mask = pixelsOf(frozen);
  const under = labelsUnder(after, mask, photo);
  const inliers = rowsWhere(under.length, (row) => after.labels[row] !== OUTLIER);
  const moved = new Set(
    inliers.filter((row) => {
      const old = rowWithId(before.ids, after.ids[row]);
      return old !== NO_ROW && ![before.labels[old], under[row]].includes(after.labels[row]);
    }),
  );
  const { coordinates } = after.points;
  const next = mask.labels.slice();
  for (const region of new Set([...moved].map((row) => under[row]))) {
    const rows = inliers.filter((row) => under[row] === region);
    const seeds = rows.map((row) =>
      cellAt(mask, photo, coordinates[4 * row], coordinates[4 * row + 1]),
    );
    const { nearest, squares } = nearestSeeds(mask, seeds);
    const own = region === BACKGROUND ? 0 : region;
    const most = own ? Infinity : (REACH_IN_SPACINGS ** 2 * next.length) / inliers.length;
    for (let at = 0; at < next.length; at++) {
      if (mask.labels[at] !== own || squares[at] > most) continue;
      const row = rows[nearest[at]];
      if (moved.has(row)) next[at] = after.labels[row];
    }
  }
  return patchOf(mask, (at) => next[at]);
}

/** For each cell, the nearest seed and its squared distance, by two sweeps that hand seeds on. */
function nearestSeeds(
  { width, height }: Size,
  seeds: Int32Array,
): { nearest: Int32Array; squares: Float32Array } {
  const nearest = new Int32Array(width * height).fill(-1);
  const squares = new Float32Array(width * height).fill(Infinity);
  const [xs, ys] = [seeds.map((cell) => cell % width), seeds.map((cell) => cell / width)];
  seeds.forEach((cell, seed) => ([nearest[cell], squares[cell]] = [seed, 0]));
  const offer = (x: number, y: number, seed: number): void => {
    const square = seed >= 0 ? (x - xs[seed]) ** 2 + (y - ys[seed]) ** 2 : Infinity;
    if (square >= squares[y * width + x]) return;
    nearest[y * width + x] = seed;
    squares[y * width + x] = square;
  };
  for (const step of [1, -1]) {
    for (let y = step > 0 ? 0 : height - 1; y >= 0 && y < height; y += step) {
      const row = y * width;
      for (let x = 0; x < width; x++) {
        offer(x, y, nearest[row - step * width + x] ?? -1);
        if (x > 0) offer(x, y, nearest[row + x - 1]);
      }
      for (let x = width - 2; x >= 0; x--) offer(x, y, nearest[row + x + 1]);
    }
  }
  return { nearest, squares };
}
