/** Scores labels from anywhere against true ones: rows with coordinates, plain vectors or masks. */
import { counted, plural, rowNoun } from "../counting.ts";
import { type FileLabels, NOISE, renumbered } from "../formats/labels.ts";
import { pointOf, type View } from "../geometry/views.ts";
import { haveSameShape, type PixelLabels, type Size } from "../image.ts";
import { InputError } from "../input-error.ts";
import { VOID } from "../masks/label-image.ts";
import { structureLabels } from "../match-structures.ts";
import type { PointSet } from "../points.ts";
import { compareLabels, confusionMatrix } from "../project/compare-labels.ts";
import { NO_REFERENCE, OUTLIER } from "../project/document.ts";
import { pairRows } from "../project/pair-rows.ts";

export interface RowLabelling extends FileLabels {
  readonly name: string;
  /** Null for a plain vector, whose entries are in the order of the other labelling's rows. */
  readonly points: PointSet | null;
  readonly photos?: readonly (Size | null)[];
}

export interface MaskLabelling {
  readonly name: string;
  /** It may have been shrunk from `size`. */
  readonly mask: PixelLabels;
  readonly size: Size;
  readonly view: View;
}

export type Labelling = RowLabelling | MaskLabelling;

/** Two labellings of the same rows, or of the same pixels. */
export interface AlignedLabels {
  /** `NO_REFERENCE` where a row is not to be scored. */
  readonly truth: Int32Array;
  /** `NO_REFERENCE` where the other labelling says nothing of a row. */
  readonly found: Int32Array;
  /** Null for pixels, and for two plain vectors. */
  readonly points: PointSet | null;
  /** How many of the truth's rows the other labelling lacks. */
  readonly unpaired: number;
  /** How many of the other's rows the truth lacks. */
  readonly extra: number;
  /** How many outliers were left out, since a mask cannot tell a wrong match from a right one. */
  readonly skippedOutliers: number;
}

/**
 * Throws an `InputError` if the two are not of one scene. `unpairedAsOutliers` is for a table that
 * lists only its inliers.
 */
export function alignLabels(
  truth: Labelling,
  other: Labelling,
  unpairedAsOutliers = false,
): AlignedLabels {
  const aligned = alignByKind(truth, other);
  const unpaired = aligned.found.filter(
    (label, row) => label < 0 && aligned.truth[row] >= 0,
  ).length;
  if (!unpairedAsOutliers || "mask" in truth || "mask" in other) return { ...aligned, unpaired };
  return { ...aligned, unpaired, found: aligned.found.map((label) => Math.max(label, OUTLIER)) };
}

function alignByKind(truth: Labelling, other: Labelling): Omit<AlignedLabels, "unpaired"> {
  const plain = { points: null, extra: 0, skippedOutliers: 0 };
  if (!("mask" in truth)) {
    if (!("mask" in other)) return { ...plain, ...alignRows(truth, other) };
    const { regions, inliers, ...rest } = maskAtRows(other, truth);
    return { ...plain, ...rest, truth: inliers, found: regions };
  }
  if ("mask" in other) {
    checkShape(other, truth.size, truth.name);
    return { ...plain, truth: regionsOf(truth), found: regionsOf(other, truth.mask) };
  }
  const { regions, inliers, ...rest } = maskAtRows(truth, other);
  const extra = inliers.filter((label, row) => label > 0 && regions[row] < 0).length;
  return { ...rest, extra, truth: regions, found: inliers };
}

function alignRows(
  truth: RowLabelling,
  other: RowLabelling,
): Omit<AlignedLabels, "unpaired" | "skippedOutliers"> {
  const { labels, points } = truth;
  if (points && other.points) {
    const paired = pairRows({ points, labels }, { points: other.points, labels: other.labels });
    if (paired) return { truth: labels, found: paired.labels, points, extra: paired.extra };
    throw new InputError(
      `${other.name} labels other ${plural(rowNoun({ points }))} than ${truth.name}. Save it with ` +
        "the same coordinates, or as labels alone, in the same order.",
    );
  }
  if (labels.length !== other.labels.length) {
    throw new InputError(
      `${other.name} has ${counted(other.labels.length, "label")}, but ${truth.name} has ` +
        `${counted(labels.length, "row")}. Without coordinates, there must be a label for each row.`,
    );
  }
  return { truth: labels, found: other.labels, points: points ?? other.points, extra: 0 };
}

/** The mask's regions under the inliers, and their own labels. */
function maskAtRows(
  labelling: MaskLabelling,
  { name, points, labels, photos }: RowLabelling,
): { regions: Int32Array; inliers: Int32Array; points: PointSet; skippedOutliers: number } {
  if (!points) {
    throw new InputError(`${name} has no coordinates, so it cannot be compared with a mask.`);
  }
  const { mask, view } = labelling;
  const photo = photos?.[view] ?? labelling.size;
  checkShape(labelling, photo, `the photo of ${name}`);
  const regions = labels.map((label, row) => {
    const [x, y] = pointOf(points, row, view);
    const [u, v] = [shareOf(x, photo.width), shareOf(y, photo.height)];
    return label === OUTLIER ? NO_REFERENCE : regionAt(mask, u, v);
  });
  if (regions.every((region) => region === NO_REFERENCE)) {
    throw new InputError(`No inlier of ${name} lies on the mask ${labelling.name}.`);
  }
  const inliers = labels.map((label) => (label === OUTLIER ? NO_REFERENCE : label));
  const skippedOutliers = labels.filter((label) => label === OUTLIER).length;
  return { regions, inliers, points, skippedOutliers };
}

/** From 0 to 1 across a photo. A table may have another origin, so one pixel beyond is the edge. */
function shareOf(coordinate: number, side: number): number {
  const inside = Math.min(Math.max(coordinate, 0), side - 1);
  return Math.abs(inside - coordinate) <= 1.5 ? (inside + 0.5) / side : NaN;
}

/** A mask's regions at the pixels of a grid. */
export function regionsOf({ mask }: MaskLabelling, { width, height }: Size = mask): Int32Array {
  return new Int32Array(width * height).map((_, at) =>
    regionAt(mask, ((at % width) + 0.5) / width, (Math.floor(at / width) + 0.5) / height),
  );
}

/** `u` and `v` run from 0 to 1. Regions count from 1: the background is a structure like any other. */
function regionAt({ width, height, labels }: PixelLabels, u: number, v: number): number {
  if (Number.isNaN(u + v)) return NO_REFERENCE;
  const label = labels[Math.floor(v * height) * width + Math.floor(u * width)];
  return label === VOID ? NO_REFERENCE : label + 1;
}

function checkShape({ name, size }: MaskLabelling, other: Size, otherName: string): void {
  if (haveSameShape(size, other)) return;
  throw new InputError(
    `The mask ${name} is ${size.width} × ${size.height}, but ${otherName} is ` +
      `${other.width} × ${other.height}. Give a mask of that shape.`,
  );
}

/** The true labels of the rows that both have labelled, and `NO_REFERENCE` for the rest. */
export function scoredTruth({ truth, found }: AlignedLabels): Int32Array {
  return truth.map((label, row) => (found[row] === NO_REFERENCE ? NO_REFERENCE : label));
}

export interface Score extends Pick<AlignedLabels, "unpaired" | "extra" | "skippedOutliers"> {
  /** `wrong` over `compared`. */
  readonly errorPercent: number;
  readonly wrong: number;
  readonly compared: number;
  /** How many of the unpaired rows are not among those compared. */
  readonly unscored: number;
  /** The numbers of structures. */
  readonly found: number;
  readonly expected: number;
  readonly kappa: number | null;
}

function scoreLabels(aligned: AlignedLabels): Score {
  const { found, unpaired, extra, skippedOutliers } = aligned;
  const truth = scoredTruth(aligned);
  const { errorPercent, differing, pairing } = compareLabels(found, truth);
  return {
    errorPercent,
    wrong: differing.length,
    compared: truth.filter((label) => label >= 0).length,
    unpaired,
    unscored: found.filter((label, row) => label < 0 && aligned.truth[row] >= 0).length,
    extra,
    skippedOutliers,
    found: structureLabels(found).length,
    expected: structureLabels(aligned.truth).length,
    kappa: confusionMatrix(found, truth, pairing).kappa,
  };
}

/** What a program's outliers are labelled. With −1, its structures count from 0. */
export type OutlierLabel = typeof OUTLIER | typeof NOISE;

/** Names, masks and Pairfit's own files leave no doubt, and stay as they are. */
export function withOutlierLabel(labelling: Labelling, label: OutlierLabel): Labelling {
  if ("mask" in labelling || !labelling.labelNumbers) return labelling;
  return { ...labelling, labels: renumbered(labelling.labelNumbers, label) };
}

/** A file's score under each outlier label, and what it shows of the one that its program uses. */
export interface FileScores {
  readonly scores: Readonly<Record<OutlierLabel, Score>>;
  /** Absent if its labels are not numbers of another program. */
  readonly evidence?: {
    readonly hasZero: boolean;
    readonly hasMinusOne: boolean;
    /** The truth is of tracks without outliers, as in Hopkins155, to which clustering is applied. */
    readonly isClustering: boolean;
  };
}

export function scoreFile(
  truth: Labelling,
  other: Labelling,
  unpairedAsOutliers = false,
): FileScores {
  const scoreWith = (label: OutlierLabel): Score =>
    scoreLabels(alignLabels(truth, withOutlierLabel(other, label), unpairedAsOutliers));
  const score = scoreWith(OUTLIER);
  const numbers = "mask" in other ? undefined : other.labelNumbers;
  const hasZero = !!numbers?.includes(0);
  const isClustering =
    !("mask" in truth) && (truth.points?.dimension ?? 0) > 4 && !truth.labels.includes(OUTLIER);
  return {
    scores: { [OUTLIER]: score, [NOISE]: hasZero ? scoreWith(NOISE) : score },
    evidence: numbers && { hasZero, hasMinusOne: numbers.includes(NOISE), isClustering },
  };
}

/**
 * One label for all of a program's files, since a scene in which it found no outlier cannot tell.
 * It is −1 if any file has that, or if all are clusterings in most of which 0 is a true structure.
 */
export function inferOutlierLabel(files: readonly FileScores[]): OutlierLabel {
  const numbered = files.filter(({ evidence }) => evidence);
  if (numbered.some(({ evidence }) => evidence?.hasMinusOne)) return NOISE;
  const areClusterings = numbered.every(
    ({ evidence }) => evidence?.isClustering && evidence.hasZero,
  );
  const gaining = numbered.filter(({ scores }) => scores[NOISE].wrong < scores[OUTLIER].wrong);
  return areClusterings && 2 * gaining.length > numbered.length ? NOISE : OUTLIER;
}
