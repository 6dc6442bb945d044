/** Turns moving regions into labels for the matches, and into new matches. All lengths are in cells. */
import { residualsTo } from "../../geometry/fit-model.ts";
import { fundamental } from "../../geometry/fundamental.ts";
import { fitRobustly } from "../../geometry/robust-fit.ts";
import { commonestLabel, rowsByLabel } from "../../hf/members.ts";
import { evenSample, OFF_PHOTO } from "../../matching/working-image.ts";
import { median } from "../../order-statistics.ts";
import { pointsFromRows } from "../../points.ts";
import { superpixelAt } from "../segmentation.ts";
import { MOVING_ABOVE, STILL_BELOW } from "./background-motion.ts";
import { type GroupingEvidence, groupObjects } from "./group-objects.ts";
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

export function labelMatches(
  fit: Fit,
  view: ViewFlow,
  moving: MovingRegions | null,
  isStill: boolean,
): MatchLabels {
  const { segmentation, vectors, deviations } = view;
  const superpixelOf = fit.matches.map(([x, y]) => superpixelAt(segmentation, x, y));
  const deviationOf = new Float32Array(fit.labels.length).fill(NaN);
  const fitted = new Int32Array(segmentation.superpixels.count);
  vectors.forEach(({ row, isBackgroundMatch }, index) => {
    if (row < 0) return;
    deviationOf[row] = deviations.total[index];
    if (!isBackgroundMatch && deviationOf[row] > MOVING_ABOVE)
      fitted[superpixelOf[row]] = fit.labels[row];
  });
  const evidence = moving && {
    ...moving,
    segmentation,
    fitted,
    anchors: moving.corners.map((own) => own.at(0)),
  };
  const objects = evidence ? groupObjects(evidence) : [];
  const objectOf = new Int32Array(fitted.length).fill(-1);
  objects.forEach((superpixels, index) => superpixels.forEach((s) => (objectOf[s] = index)));
  const isOnObject = (row: number): boolean => objectOf[superpixelOf[row]] >= 0;

  let nextLabel = fit.labels.reduce((most, label) => Math.max(most, label), 0) + 1;
  const structures = [...rowsByLabel(fit.labels)].sort((a, b) => b[1].length - a[1].length);
  const isStatic = (row: number): boolean => deviationOf[row] < STILL_BELOW;
  const stillOnes = structures.filter(([, rows]) =>
    mostly(rows, (row) => deviationOf[row] < MOVING_ABOVE),
  );
  const background = stillOnes.at(0)?.[0] ?? nextLabel++;
  const labels = Array.from(fit.labels);
  for (const [label, rows] of structures) {
    // Only a fixed camera's background is known well enough to overrule HF's choice of its inliers.
    if (label === background && !isStill) continue;
    const dissolves =
      stillOnes.some(([still]) => still === label) ||
      label === fit.background ||
      mostly(rows, (row) => isOnObject(row) || (moving?.isExplained(superpixelOf[row]) ?? false));
    if (!dissolves) continue;
    for (const row of rows) {
      const stays = label === background && !(deviationOf[row] > MOVING_ABOVE);
      labels[row] = stays || isStatic(row) ? background : 0;
    }
  }

  const added: Vector[] = [];
  const nonRigid: number[] = [];
  const taken = new Set([0, background, ...labels]);
  objects.forEach((superpixels, index) => {
    if (!evidence) return;
    const inside = [...fit.labels.keys()].filter((row) => objectOf[superpixelOf[row]] === index);
    const inliers = inside.filter((row) => fit.labels[row] > 0 && !isStatic(row));
    const commonest = commonestLabel(fit.labels, Int32Array.from(inliers));
    const isOwn = !taken.has(commonest) && commonest !== fit.background;
    const label = isOwn ? commonest : nextLabel++;
    taken.add(label);
    const best = superpixels.flatMap((s) => evidence.anchors[s] ?? []);
    const anchors =
      best.length >= FEW_ANCHORS ? best : superpixels.flatMap((s) => evidence.corners[s]);
    const bends = isBending(anchors);
    if (bends) nonRigid.push(label);
    for (const row of inliers) labels[row] = label;
    if (isOwn && !bends) {
      // Its F is a finer test than the flow, so its inliers and outliers stay as HF found them.
      fit.labels.forEach((own, row) => {
        if (own === label && labels[row] === 0 && !isOnObject(row)) labels[row] = label;
      });
    } else {
      for (const row of inside) {
        if (fit.labels[row] === 0 && agreesWithFlow(fit.matches[row], superpixelOf[row], evidence))
          labels[row] = label;
      }
    }
    const fresh = anchors.filter(({ row }) => row < 0);
    if (isOwn && !bends && fresh.length < MAX_FLOW_SHARE * anchors.length) return;
    for (const anchor of fresh) labels[fit.labels.length + added.push(anchor) - 1] = label;
  });

  if (
    objects.length > 0 &&
    labels.filter((label) => label === background).length < MIN_BACKGROUND_ROWS
  ) {
    const still = vectors.filter(
      ({ row, isCorner, x, y }, index) =>
        row < 0 &&
        isCorner &&
        deviations.total[index] < STILL_BELOW &&
        objectOf[superpixelAt(segmentation, x, y)] < 0,
    );
    for (const index of evenSample(still.length, ADDED_BACKGROUND_ROWS))
      labels[fit.labels.length + added.push(still[index]) - 1] = background;
  }
  const { starts, neighbours } = segmentation.graph;
  const isAtEdge = (s: number): boolean =>
    s !== OFF_PHOTO &&
    neighbours.subarray(starts[s], starts[s + 1]).some((other) => objectOf[other] !== objectOf[s]);
  const atEdge = [
    ...superpixelOf,
    ...added.map(({ x, y }) => superpixelAt(segmentation, x, y)),
  ].map(isAtEdge);
  return {
    added: added.map(({ x, y, u, v }) => [x, y, u, v]),
    labels: Int32Array.from(labels),
    atEdge: Uint8Array.from(atEdge, Number),
    background,
    nonRigid,
  };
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

function isBending(anchors: readonly Vector[]): boolean {
  const points = pointsFromRows(
    anchors.map(({ x, y, u, v }) => [x, y, u, v]),
    4,
  );
  const fitted = fitRobustly(fundamental, points);
  if (!fitted) return false;
  const residuals = residualsTo("fundamental", fitted.parameters, points).sort();
  // F can fit any seven matches, which makes the residuals of a few seem small.
  const freedom = points.count / Math.max(1, points.count - fundamental.sampleSize);
  const displacement = median(anchors.map(({ x, y, u, v }) => Math.hypot(u - x, v - y)));
  return (
    freedom * residuals[Math.floor(0.75 * points.count)] >
    Math.hypot(RIGID.residual, RIGID.share * displacement)
  );
}
