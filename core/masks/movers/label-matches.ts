/** Turns moving regions into labels for the matches, and into new matches. All lengths are in cells. */
import { residualsTo } from "../../geometry/fit-model.ts";
import { fundamental } from "../../geometry/fundamental.ts";
import { fitRobustly } from "../../geometry/robust-fit.ts";
import { commonestLabel, rowsByLabel } from "../../hf/members.ts";
import { OFF_PHOTO } from "../../matching/working-image.ts";
import { median } from "../../order-statistics.ts";
import { pointsFromRows, sampleOf } from "../../points.ts";
import { superpixelAt } from "../segmentation.ts";
import { MOVING_ABOVE, STILL_BELOW } from "./deviations.ts";
import { type GroupingEvidence, groupingEvidence, groupObjects } from "./group-objects.ts";
import type { MovingRegions, ViewFlow } from "./moving-regions.ts";
import type { Vector } from "./vectors.ts";

export interface MatchLabels {
  readonly added: readonly (readonly number[])[];
  /** For the given rows and then the added ones. A structure of HF's that stays keeps its label. */
  readonly labels: Int32Array;
  /** 1 for each of those rows that lies at the edge of its object. */
  readonly atEdge: Uint8Array;
  readonly background: number;
  readonly nonRigid: readonly number[];
}

interface Fit {
  readonly matches: readonly (readonly number[])[];
  readonly labels: Int32Array;
  readonly background: number | undefined;
}

/** A background with fewer matches gets this many from the flow. */
const [MIN_BACKGROUND_ROWS, ADDED_BACKGROUND_ROWS] = [30, 100];

/** An outlier of HF's is a correct match if it is this near the flow of its superpixel's anchor, plus a share of their distance. */
const FLOW_AGREEMENT = { step: 1.5, strain: 0.2 };

/** An object gets one match in each superpixel. With fewer than this many, it gets all of its corners. */
const FEW_ANCHORS = 20;

/** Keypoints are more precise, so a rigid object gets no flow unless this share of its anchors lacks one. */
const MAX_FLOW_SHARE = 0.6;

/** The first photo, with the matches and the objects that were found in it. */
interface Layout extends Fit {
  readonly view: ViewFlow;
  /** For each row its superpixel, and its deviation, which is NaN for an outlier. */
  readonly superpixelOf: readonly number[];
  readonly deviationOf: Float32Array;
  /** For each superpixel, the index of its object, or −1. */
  readonly objectOf: Int32Array;
}

export function labelMatches(
  fit: Fit,
  view: ViewFlow,
  moving: MovingRegions | null,
  isStill: boolean,
): MatchLabels {
  const { segmentation, vectors, deviations } = view;
  const superpixelOf = fit.matches.map(([x, y]) => superpixelAt(segmentation, x, y));
  const deviationOf = new Float32Array(fit.labels.length).fill(NaN);
  vectors.forEach(({ row }, index) => {
    if (row >= 0) deviationOf[row] = deviations.total[index];
  });
  const evidence = moving && groupingEvidence(view, moving, fit.labels);
  const objects = evidence ? groupObjects(evidence) : [];
  const objectOf = new Int32Array(segmentation.superpixels.count).fill(-1);
  objects.forEach((superpixels, index) => superpixels.forEach((s) => (objectOf[s] = index)));
  const layout = { ...fit, view, superpixelOf, deviationOf, objectOf };

  const { labels, background } = dissolveStructures(layout, moving, isStill);
  const added: { vector: Vector; label: number }[] = [];
  const nonRigid: number[] = [];
  const taken = new Set([0, background, ...labels]);
  for (const superpixels of objects) {
    if (!evidence) break;
    const { label, rows, fresh, bends } = objectAt(superpixels, layout, evidence, taken);
    taken.add(label);
    for (const row of rows) labels[row] = label;
    for (const vector of fresh) added.push({ vector, label });
    if (bends) nonRigid.push(label);
  }
  if (
    labels.filter((label) => label === background).length < MIN_BACKGROUND_ROWS &&
    taken.size > 2
  ) {
    for (const vector of stillCorners(layout)) added.push({ vector, label: background });
  }

  const { starts, neighbours } = segmentation.graph;
  const isAtEdge = (s: number): boolean =>
    s !== OFF_PHOTO &&
    neighbours.subarray(starts[s], starts[s + 1]).some((other) => objectOf[other] !== objectOf[s]);
  const addedAt = added.map(({ vector: { x, y } }) => superpixelAt(segmentation, x, y));
  return {
    added: added.map(({ vector: { x, y, u, v } }) => [x, y, u, v]),
    labels: Int32Array.from([...labels, ...added.map(({ label }) => label)]),
    atEdge: Uint8Array.from([...superpixelOf, ...addedAt], (s) => Number(isAtEdge(s))),
    background,
    nonRigid,
  };
}

/**
 * HF's largest still structure is the background. Its other structures go if they are still too, lie on
 * the objects, or lie where the background explains the pixels. Their still rows join the background.
 */
function dissolveStructures(
  { labels: byHf, superpixelOf, deviationOf, objectOf }: Layout,
  moving: MovingRegions | null,
  isCameraStill: boolean,
): { labels: Int32Array; background: number } {
  const structures = [...rowsByLabel(byHf)].sort((a, b) => b[1].length - a[1].length);
  const isStill = (rows: Int32Array): boolean =>
    mostly(rows, (row) => deviationOf[row] < MOVING_ABOVE);
  const isAccountedFor = (row: number): boolean =>
    objectOf[superpixelOf[row]] >= 0 || (moving?.isExplained(superpixelOf[row]) ?? false);
  const background = structures.find(([, rows]) => isStill(rows))?.[0] ?? unusedLabel(byHf);
  const labels = byHf.slice();
  for (const [label, rows] of structures) {
    if (label !== background && (isStill(rows) || mostly(rows, isAccountedFor))) {
      for (const row of rows) labels[row] = deviationOf[row] < STILL_BELOW ? background : 0;
    } else if (label === background && isCameraStill) {
      // Only a fixed camera's motion is known well enough to overrule HF's choice of its inliers.
      for (const row of rows) if (deviationOf[row] > MOVING_ABOVE) labels[row] = 0;
    }
  }
  return { labels, background };
}

function unusedLabel(...inUse: Iterable<number>[]): number {
  return 1 + Math.max(0, ...inUse.flatMap((labels) => [...new Set(labels)]));
}

interface FoundObject {
  readonly label: number;
  /** Of the given rows. */
  readonly rows: readonly number[];
  /** Its matches from the flow. */
  readonly fresh: readonly Vector[];
  readonly bends: boolean;
}

/** The object on these superpixels. It keeps the label that HF gave most of its rows, unless that is `taken`. */
function objectAt(
  superpixels: readonly number[],
  { matches, labels, background, superpixelOf, deviationOf, objectOf }: Layout,
  evidence: GroupingEvidence,
  taken: ReadonlySet<number>,
): FoundObject {
  const all = [...labels.keys()];
  const inside = all.filter((row) => objectOf[superpixelOf[row]] === objectOf[superpixels[0]]);
  const inliers = inside.filter((row) => deviationOf[row] >= STILL_BELOW);
  const commonest = commonestLabel(labels, Int32Array.from(inliers));
  const isHfs = !taken.has(commonest) && commonest !== background;
  const label = isHfs ? commonest : unusedLabel(labels, taken);
  const best = superpixels.flatMap((s) => evidence.anchors[s] ?? []);
  const anchors =
    best.length >= FEW_ANCHORS ? best : superpixels.flatMap((s) => evidence.corners[s]);
  const fresh = anchors.filter(({ row }) => row < 0);
  const bends = isBending(anchors.map(({ x, y, u, v }) => [x, y, u, v]));
  if (bends || !isHfs) {
    const correct = inside.filter(
      (row) => labels[row] === 0 && agreesWithFlow(matches[row], superpixelOf[row], evidence),
    );
    return { label, rows: [...inliers, ...correct], fresh, bends };
  }
  // Its F is a finer test than the flow, so its inliers and outliers stay as HF found them.
  const beyond = all.filter((row) => labels[row] === label && !(objectOf[superpixelOf[row]] >= 0));
  const needsFlow = fresh.length >= MAX_FLOW_SHARE * anchors.length;
  return { label, rows: [...inliers, ...beyond], fresh: needsFlow ? fresh : [], bends };
}

function stillCorners({ view: { segmentation, vectors, deviations }, objectOf }: Layout): Vector[] {
  const still = vectors.filter(
    ({ row, isCorner, x, y }, index) =>
      row < 0 &&
      isCorner &&
      deviations.total[index] < STILL_BELOW &&
      objectOf[superpixelAt(segmentation, x, y)] < 0,
  );
  return sampleOf(still, ADDED_BACKGROUND_ROWS);
}

function mostly(rows: Int32Array, holds: (row: number) => boolean): boolean {
  return 2 * rows.filter(holds).length > rows.length;
}

/** Against the anchors of its superpixel and of those beside it. */
function agreesWithFlow(
  [x, y, u, v]: readonly number[],
  s: number,
  { segmentation, anchors }: GroupingEvidence,
): boolean {
  const { starts, neighbours } = segmentation.graph;
  return [s, ...neighbours.subarray(starts[s], starts[s + 1])].some((near) => {
    const anchor = anchors[near];
    if (!anchor) return false;
    const step = Math.hypot(u - x - anchor.u + anchor.x, v - y - anchor.v + anchor.y);
    return (
      step < FLOW_AGREEMENT.step + FLOW_AGREEMENT.strain * Math.hypot(x - anchor.x, y - anchor.y)
    );
  });
}

/**
 * A thing bends if a quarter of its anchors lie farther from their best F than `residual`, plus this
 * `share` of their displacement in quadrature: matches get noisier as the view of a thing changes.
 */
const RIGID = { residual: 0.35, share: 0.008 };

/** @param matches x1, y1, x2, y2 of each, in cells. */
export function isBending(matches: readonly (readonly number[])[]): boolean {
  if (matches.length <= fundamental.sampleSize) return false;
  const points = pointsFromRows(matches, 4);
  const fitted = fitRobustly(fundamental, points);
  if (!fitted) return false;
  const residuals = residualsTo("fundamental", fitted.parameters, points).sort();
  // F can fit any seven matches, which makes the residuals of a few seem small.
  const freedom = points.count / Math.max(1, points.count - fundamental.sampleSize);
  const displacement = median(matches.map(([x, y, u, v]) => Math.hypot(u - x, v - y)));
  return (
    freedom * residuals[Math.floor(0.75 * points.count)] >
    Math.hypot(RIGID.residual, RIGID.share * displacement)
  );
}
