/** How far each flow vector is from any flow that the still scene could have. All lengths are in cells. */
import { transpose } from "../../geometry/matrix3.ts";
import { epipoles, invertHomography } from "../../geometry/two-view.ts";
import type { Size } from "../../image.ts";
import { sampleOfRows } from "../../points.ts";
import type { BackgroundMotion } from "./background-motion.ts";
import type { Vector } from "./vectors.ts";

/** Enough for stable quantiles. */
const MAX_SAMPLES = 1400;

/** A vector's flow in the terms of the background's motion, measured across its patch's edges only. */
interface Parallax {
  /** Its offset from the plane's prediction. */
  readonly dx: number;
  readonly dy: number;
  /** The projective depth that fits it best: 0 on the plane, and about the parallax at the photo's centre. */
  readonly depth: number;
  /** How far a unit of depth moves it. */
  readonly lever: number;
  /** What remains at that depth. */
  readonly offLine: number;
  /** The standard error that its patch's residual implies. */
  readonly error: number;
}

/** The weight of a deviation along an edge, against one across it. */
const ALONG_EDGE = 0.02;

function parallaxOf(
  vectors: readonly Vector[],
  motion: BackgroundMotion,
  view: number,
  size: Size,
): Parallax[] {
  const h = view === 0 ? motion.plane : invertHomography(motion.plane);
  const f = view === 0 ? motion.fundamental : transpose(motion.fundamental);
  const [ex, ey, ew] = epipoles(motion.fundamental)[1 - view];
  const unit = Math.hypot(
    ex - (ew * size.width) / 2,
    ey - (ew * size.height) / 2,
    0.35 * ew * size.width,
  );
  return vectors.map((vector) => {
    const { x, y } = vector;
    const w = h[6] * x + h[7] * y + h[8];
    const dx = vector.u - (h[0] * x + h[1] * y + h[2]) / w;
    const dy = vector.v - (h[3] * x + h[4] * y + h[5]) / w;
    // r is the offset from the point of the epipolar line that is nearest to the plane's prediction.
    const a = f[0] * x + f[1] * y + f[2];
    const b = f[3] * x + f[4] * y + f[5];
    const off =
      (a * (vector.u - dx) + b * (vector.v - dy) + f[6] * x + f[7] * y + f[8]) / (a * a + b * b) ||
      0;
    const rx = dx + off * a;
    const ry = dy + off * b;
    const tx = (ex - (vector.u - rx) * ew) / unit;
    const ty = (ey - (vector.v - ry) * ew) / unit;
    const half = (vector.xx - vector.yy) / 2;
    const largest = (vector.xx + vector.yy) / 2 + Math.sqrt(half * half + vector.xy * vector.xy);
    const xx = vector.xx / largest + ALONG_EDGE;
    const xy = vector.xy / largest;
    const yy = vector.yy / largest + ALONG_EDGE;
    const tt = xx * tx * tx + 2 * xy * tx * ty + yy * ty * ty + 1e-9;
    const tr = xx * tx * rx + xy * (tx * ry + ty * rx) + yy * ty * ry;
    const rr = xx * rx * rx + 2 * xy * rx * ry + yy * ry * ry;
    const offLine = Math.sqrt(Math.max(0, rr - (tr * tr) / tt));
    return {
      dx,
      dy,
      depth: tr / tt,
      lever: Math.sqrt(tt),
      offLine,
      error: Math.sqrt(vector.residual / largest),
    };
  });
}

/** In tolerances: a vector that deviates less is the background's, and one that deviates more moved. */
export const [STILL_BELOW, MOVING_ABOVE] = [1, 1.8];

export interface Deviations {
  /** For each vector, its distance from any flow that the still scene could have, in tolerances. */
  readonly total: Float32Array;
  /** The part of it that no depth explains. */
  readonly offLine: Float32Array;
  /** The range of the scene's parallax. */
  readonly relief: number;
}

/** The tolerance is `factor` times this quantile of the distances from the epipolar lines, within limits. */
const NOISE = { quantile: 0.7, factor: 4, least: 0.3, most: 1.5 };

/** The scene's range of depths leaves out this share at each end. */
const DEPTH_TAIL = 0.05;

/**
 * What adds to a vector's tolerance, in quadrature: shares of the scene's relief, of its own parallax,
 * and of its standard error; and along its epipolar line, of the range from the median depth to that end.
 */
const SLACK = { relief: 0.01, parallax: 0.04, error: 0.5, depth: 0.8 };

/**
 * Its roughness adds too, times `factor`. That is capped by the roughness that the scene shows near its
 * border, since a small thing's flow also differs from all around it.
 */
const ROUGHNESS = { factor: 1.5, quantile: 0.95, ofScene: 1.5, most: 3 };

/** Near the epipole, depth moves a vector too little to be measured. */
const MIN_LEVER = 0.2;

/** `columns` is the width of the grid of patches. */
export function deviationsOf(
  vectors: readonly Vector[],
  motion: BackgroundMotion,
  view: number,
  size: Size,
  columns: number,
): Deviations {
  const parallax = parallaxOf(vectors, motion, view, size);
  const corners = [...sampleOfRows(vectors.length, MAX_SAMPLES)].filter((i) => vectors[i].isCorner);
  const quantiles = (
    among: readonly number[],
    valueOf: (i: number) => number,
    ...shares: number[]
  ): number[] =>
    weightedQuantiles(
      among.map((i) => ({ value: valueOf(i), weight: vectors[i].weight })),
      shares,
    );
  const [noise] = quantiles(corners, (i) => parallax[i].offLine, NOISE.quantile);
  const tolerance = Math.hypot(NOISE.least, Math.min(NOISE.most, NOISE.factor * noise));
  const [rough] = quantiles(corners, (i) => vectors[i].roughness, ROUGHNESS.quantile);
  const maxRoughness = Math.min(ROUGHNESS.most, ROUGHNESS.ofScene * rough);
  const isStatic = staticVectors(vectors, parallax, tolerance, motion.isStill, columns);
  const measured = corners.filter((i) => isStatic[i] && parallax[i].lever > MIN_LEVER);
  const [low, middle, high] = quantiles(
    measured,
    (i) => parallax[i].depth,
    DEPTH_TAIL,
    0.5,
    1 - DEPTH_TAIL,
  );
  const relief = high - low;

  const [total, offLine] = [new Float32Array(vectors.length), new Float32Array(vectors.length)];
  parallax.forEach((each, i) => {
    const nearest = Math.min(Math.max(each.depth, low), high);
    const offset = (nearest - middle) * each.lever;
    const across =
      tolerance ** 2 +
      (SLACK.relief * relief) ** 2 +
      (SLACK.parallax * offset) ** 2 +
      (SLACK.error * each.error) ** 2 +
      (ROUGHNESS.factor * Math.min(vectors[i].roughness, maxRoughness)) ** 2;
    const along = across + (SLACK.depth * offset) ** 2;
    offLine[i] = each.offLine / Math.sqrt(across);
    total[i] = Math.sqrt(offLine[i] ** 2 + ((each.depth - nearest) * each.lever) ** 2 / along);
  });
  return { total, offLine, relief };
}

/** Flow is continuous if it changes by less than this from one patch to the next. */
const MAX_GROUND_STEP = 0.5;

/**
 * The vectors whose depths count as the scene's. A thing that moves along the epipolar lines has any
 * depth, so they must be joined to the plane by continuous flow, as the ground is. If the camera
 * moved, the background's own matches count too.
 */
function staticVectors(
  vectors: readonly Vector[],
  parallax: readonly Parallax[],
  tolerance: number,
  isStill: boolean,
  columns: number,
): Uint8Array {
  const isStatic = new Uint8Array(vectors.length);
  const atNode = new Int32Array(
    columns + vectors.reduce((last, { node }) => Math.max(last, node), 0) + 1,
  ).fill(-1);
  const reached: number[] = [];
  const reach = (i: number): void => {
    if (parallax[i].offLine >= tolerance) return;
    isStatic[i] = 1;
    reached.push(i);
  };
  vectors.forEach(({ node, isBackgroundMatch, row }, i) => {
    if (row < 0) atNode[node] = i;
    const isOnPlane = parallax[i].dx ** 2 + parallax[i].dy ** 2 < tolerance ** 2;
    if (isOnPlane || (isBackgroundMatch && !isStill)) reach(i);
  });
  const steps = [1, -1, columns, -columns];
  for (const i of reached) {
    for (let side = 0; side < 4; side++) {
      const next = atNode[Math.abs(vectors[i].node + steps[side])];
      if (next < 0 || isStatic[next]) continue;
      const step =
        (parallax[next].dx - parallax[i].dx) ** 2 + (parallax[next].dy - parallax[i].dy) ** 2;
      if (step < MAX_GROUND_STEP ** 2) reach(next);
    }
  }
  return isStatic;
}

/** 0 for each share if there are no items. */
function weightedQuantiles(
  items: { value: number; weight: number }[],
  shares: readonly number[],
): number[] {
  items.sort((a, b) => a.value - b.value);
  const total = items.reduce((sum, { weight }) => sum + weight, 0);
  return shares.map((share) => {
    let left = share * total;
    return items.find(({ weight }) => (left -= weight) <= 0)?.value ?? 0;
  });
}

/** The photo is cut into this many tiles along each side, and a tile counts from this many vectors. */
const TILES = { side: 9, vectors: 4 };

/** The share of the tiles that the background must cover. That a camera is fixed is evidence itself. */
const MIN_COVERAGE = { moving: 0.35, still: 0.05 };

/** Whether a motion is that of the scene, and not of one thing on a plain table. */
export function coversPhoto(
  vectors: readonly Vector[],
  { total }: Deviations,
  { width, height }: Size,
  isStill: boolean,
): boolean {
  const counts = new Int32Array(TILES.side ** 2);
  vectors.forEach(({ x, y }, i) => {
    const tile =
      Math.trunc((TILES.side * y) / height) * TILES.side + Math.trunc((TILES.side * x) / width);
    if (total[i] < STILL_BELOW) counts[tile]++;
  });
  const covered = counts.filter((count) => count >= TILES.vectors).length;
  return covered >= MIN_COVERAGE[isStill ? "still" : "moving"] * counts.length;
}
