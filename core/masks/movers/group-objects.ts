/**
 * Splits moving regions into objects. A limb stays joined to its body, so the flow is continuous
 * somewhere between them. Two things that only overlap in the photo slide past each other.
 */
import { median } from "../../order-statistics.ts";
import { WARP_SIZE } from "../alignment/warps.ts";
import {
  CENTRE,
  componentsOf,
  geodesicsFrom,
  MEANS,
  SIDE,
  type Segmentation,
  superpixelAt,
} from "../segmentation.ts";
import { MOVING_ABOVE } from "./deviations.ts";
import type { MovingRegions, ViewFlow } from "./moving-regions.ts";
import type { Vector } from "./vectors.ts";

export interface GroupingEvidence extends MovingRegions {
  readonly segmentation: Segmentation;
  /** For each superpixel, the best of its corners. */
  readonly anchors: readonly (Vector | undefined)[];
  /** For each superpixel, the object that HF gave its matches, or 0. */
  readonly fitted: Int32Array;
}

/** `labels` are HF's, for the rows that the vectors name. */
export function groupingEvidence(
  { segmentation, vectors, deviations }: ViewFlow,
  moving: MovingRegions,
  labels: Int32Array,
): GroupingEvidence {
  const fitted = new Int32Array(segmentation.superpixels.count);
  vectors.forEach(({ row, isBackgroundMatch, x, y }, index) => {
    const hasMoved = row >= 0 && !isBackgroundMatch && deviations.total[index] > MOVING_ABOVE;
    if (hasMoved) fitted[superpixelAt(segmentation, x, y)] = labels[row];
  });
  return { ...moving, segmentation, fitted, anchors: moving.corners.map((own) => own.at(0)) };
}

/** Cells. Neighbours whose flow differs by less than this, beyond its local gradient, are joined. */
const MAX_JOINT_STEP = 1.5;

/** A part may be an object from this many anchors, if it has this share of the largest part's, or HF fitted so many. */
const MIN_PART = { anchors: 10, share: 0.35, matched: 15 };

/** Superpixel sides. A pole or a branch in front of an object leaves a gap of at most this. */
const MAX_GAP = 4;

/** Across a gap, the flow may change by this share of its width besides. */
const MAX_STRAIN = 0.1;

/** The superpixels of each object. */
export function groupObjects(evidence: GroupingEvidence): number[][] {
  const { segmentation, regions, anchors, fitted } = evidence;
  const parts = componentsOf(
    segmentation.graph,
    (s, other) =>
      !!anchors[s] && !!anchors[other] && stepBetween(evidence, s, other) < MAX_JOINT_STEP,
  ).filter(([first]) => anchors[first]);
  const pieces = regions.flatMap(({ superpixels, isSignificant }) => {
    const members = new Set(superpixels);
    const own = joinedByFit(
      parts.filter(([first]) => members.has(first)),
      fitted,
    );
    return splitRegion(superpixels, own, evidence).map((piece) => ({
      superpixels: piece,
      isSignificant,
      region: superpixels,
    }));
  });

  const objects: { superpixels: number[]; region: readonly number[] }[] = [];
  for (const piece of pieces.toSorted((a, b) => b.superpixels.length - a.superpixels.length)) {
    const whole = objects.find(
      ({ superpixels, region }) =>
        region !== piece.region && continues(superpixels, piece.superpixels, evidence),
    );
    if (whole) whole.superpixels.push(...piece.superpixels);
    else if (piece.isSignificant)
      objects.push({ superpixels: [...piece.superpixels], region: piece.region });
  }
  return objects.map(({ superpixels }) => superpixels);
}

/** How far the flow of two anchors is from what either one's local warp predicts for the other. */
function stepBetween(
  { anchors, alignment: { warps } }: GroupingEvidence,
  s: number,
  other: number,
): number {
  const [a, b] = [anchors[s], anchors[other]];
  if (!a || !b) return Infinity;
  const [dx, dy] = [b.x - a.x, b.y - a.y];
  const errorBy = (at: number): number =>
    Math.hypot(
      b.u - a.u - warps[at + 2] * dx - warps[at + 3] * dy,
      b.v - a.v - warps[at + 4] * dx - warps[at + 5] * dy,
    );
  return Math.min(errorBy(WARP_SIZE * s), errorBy(WARP_SIZE * other));
}

/** The object that HF gave most of these superpixels' matches, or 0. */
function fittedLabel(superpixels: readonly number[], fitted: Int32Array): number {
  const counts = new Map([[0, 0]]);
  for (const s of superpixels)
    if (fitted[s]) counts.set(fitted[s], (counts.get(fitted[s]) ?? 0) + 1);
  return [...counts].reduce((best, next) => (next[1] > best[1] ? next : best))[0];
}

/** Parts that HF found to move rigidly together are one. The largest comes first. */
function joinedByFit(parts: readonly number[][], fitted: Int32Array): number[][] {
  const joined = new Map<number, number[]>();
  parts.forEach((part, index) => {
    const key = fittedLabel(part, fitted) || -1 - index;
    joined.set(key, [...(joined.get(key) ?? []), ...part]);
  });
  return [...joined.values()].sort((a, b) => b.length - a.length);
}

/** Each superpixel goes to the geodesically nearest of the large parts that slide past each other. */
function splitRegion(
  superpixels: readonly number[],
  parts: readonly number[][],
  evidence: GroupingEvidence,
): (readonly number[])[] {
  const cores: number[][] = [];
  for (const part of parts.filter(({ length }) => length >= MIN_PART.anchors)) {
    const matched = part.filter((s) => evidence.fitted[s]).length;
    if (part.length < MIN_PART.share * parts[0].length && matched < MIN_PART.matched) continue;
    const body = cores.find((core) => !slidesPast(core, part, evidence));
    if (body) body.push(...part);
    else cores.push([...part]);
  }
  if (cores.length < 2) return [superpixels];
  const owners = cores.flatMap((core, index) => core.map(() => index));
  const { nearest } = geodesicsFrom(evidence.segmentation.graph, cores.flat(), Infinity);
  return cores.map((_, index) => superpixels.filter((s) => owners[nearest[s]] === index));
}

/** Two parts are two things if the step between them is this many times the steps within them. */
const MIN_SLIDE = 5;

/** The step between two parts is measured at this many of the nearest pairs of their anchors. */
const CONTACTS = 9;

function slidesPast(
  one: readonly number[],
  other: readonly number[],
  evidence: GroupingEvidence,
): boolean {
  const { segmentation } = evidence;
  const { starts, neighbours } = segmentation.graph;
  const within = [...one, ...other]
    .flatMap((s) =>
      Array.from(neighbours.subarray(starts[s], starts[s + 1]), (next) =>
        stepBetween(evidence, s, next),
      ),
    )
    .filter((step) => step < Infinity);
  const contacts = other
    .map((s) => ({ s, ...nearestOf(one, s, segmentation) }))
    .sort((a, b) => a.gap - b.gap)
    .slice(0, CONTACTS);
  const between = contacts.map(
    ({ s, nearest, gap }) => stepBetween(evidence, s, nearest) - MAX_STRAIN * gap,
  );
  return median(between) > MIN_SLIDE * median(within);
}

/** The one of these superpixels whose centre is nearest to that of s, and the distance in cells. */
function nearestOf(
  superpixels: readonly number[],
  s: number,
  { superpixels: { means } }: Segmentation,
): { nearest: number; gap: number } {
  let [nearest, least] = [s, Infinity];
  for (const other of superpixels) {
    const dx = means[MEANS * s + CENTRE] - means[MEANS * other + CENTRE];
    const dy = means[MEANS * s + CENTRE + 1] - means[MEANS * other + CENTRE + 1];
    if (dx * dx + dy * dy < least) [nearest, least] = [other, dx * dx + dy * dy];
  }
  return { nearest, gap: Math.sqrt(least) };
}

/** Whether a piece lies just beside a larger object and moves with it, as a fragment or by HF's fit. */
function continues(
  object: readonly number[],
  piece: readonly number[],
  evidence: GroupingEvidence,
): boolean {
  const { segmentation, anchors, fitted } = evidence;
  const label = fittedLabel(piece, fitted);
  const isFragment = piece.length < MIN_PART.share * object.length;
  if (!isFragment && (label === 0 || label !== fittedLabel(object, fitted))) return false;
  const anchored = object.filter((s) => anchors[s]);
  return piece.some((s) => {
    if (!anchors[s]) return false;
    const { nearest, gap } = nearestOf(anchored, s, segmentation);
    return (
      gap < (MAX_GAP + 1) * SIDE &&
      stepBetween(evidence, s, nearest) < MAX_JOINT_STEP + MAX_STRAIN * gap
    );
  });
}
