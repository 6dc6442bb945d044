/**
 * Finds what moves from the pixels, after HF has fitted the keypoints' matches:
 *
 * 1. Dense optical flow, started from those matches and motions.
 * 2. The background's motion, and each vector's deviation from it.
 * 3. Moving regions, by the labelling that also makes the masks.
 * 4. Objects among those regions, with a match from the flow wherever they have none.
 */
import { affine, homography } from "../../geometry/homography.ts";
import { type Matrix3, multiply, transpose } from "../../geometry/matrix3.ts";
import { cellsOf, type PhotoArea } from "../../geometry/painting.ts";
import { fitRobustly } from "../../geometry/robust-fit.ts";
import { IDENTITY } from "../../geometry/simplest-motion.ts";
import { invertHomography, transfer } from "../../geometry/two-view.ts";
import type { FittedStructure } from "../../hf/result.ts";
import { type FlowVector, gridColumns, opticalFlow } from "../../matching/flow.ts";
import { cellAt, toCells, type WorkingImage } from "../../matching/working-image.ts";
import { type PointSet, pointsFromRows, pointsToRows, sampleOf } from "../../points.ts";
import type { SegmentedPair } from "../segmented-pair.ts";
import type { Segmentation } from "../segmentation.ts";
import { type BackgroundMotion, fitBackgroundMotion } from "./background-motion.ts";
import { coversPhoto, deviationsOf } from "./deviations.ts";
import { type MatchLabels, labelMatches } from "./label-matches.ts";
import { findMovingRegions, type MovingRegions, type ViewFlow } from "./moving-regions.ts";
import { type Vector, vectorsOf } from "./vectors.ts";

/** A fit of objects. */
export interface FittedMatches {
  readonly points: PointSet;
  readonly labels: Int32Array;
  readonly structures: readonly FittedStructure[];
  /** The label of the still scene, as far as the matches tell. */
  readonly background?: number;
  readonly detail: number;
  readonly ignored: readonly (PhotoArea | null)[];
}

export interface Movers extends Omit<MatchLabels, "added"> {
  /** Matches from the flow, in pixels. Their labels and doubts follow those of the given rows. */
  readonly added: PointSet;
}

/** Enough of a structure's matches to tell how it turns and scales. */
const MAX_MOTION_ROWS = 200;

/** Null if the photos have no background that the flow can follow. */
export function findMovers(pair: SegmentedPair, fit: FittedMatches): Movers | null {
  const { points, labels, background } = fit;
  if (points.count === 0) return null;
  const images = pair.imagesFor(points, labels);
  const flow = flowFromFit(images, fit);
  const segmentations = images.map((image) => pair.segmentationOf(image));
  const judged = judgeFlow(segmentations, flow, fit.detail);
  if (!judged) return null;
  const { added, ...labelled } = labelMatches(
    { matches: flow.matches, labels, background },
    judged.views[0],
    judged.regions,
    judged.motion.isStill,
  );
  const [fromFirst, fromSecond] = images.map(toCells).map(invertHomography);
  return { ...labelled, added: pointsFromRows(mapMatches(added, fromFirst, fromSecond), 4) };
}

/** Each photo's vectors, and hypotheses for the background's motion. All lengths are in cells. */
export interface PairFlow {
  readonly vectors: readonly (readonly Vector[])[];
  readonly planes: readonly Matrix3[];
  readonly fundamentals: readonly Matrix3[];
}

/** The flow that starts from a fit, and the fit's matches in cells. */
export function flowFromFit(
  images: readonly WorkingImage[],
  fit: Omit<FittedMatches, "structures" | "detail"> & {
    readonly structures: readonly Pick<FittedStructure, "label" | "parameters">[];
  },
): PairFlow & { readonly matches: number[][] } {
  const { points, labels, background } = fit;
  const [first, second] = images.map(toCells);
  const matches = mapMatches(pointsToRows(points), first, second);
  const structures = fit.structures.filter(({ label }) => labels.includes(label));
  const motions = new Map(
    structures.map(({ label }) => {
      const own = matches.filter((_, row) => labels[row] === label);
      const sample = pointsFromRows(sampleOf(own, MAX_MOTION_ROWS), 4);
      return [
        label,
        fitRobustly(label === background ? homography : affine, sample)?.parameters ?? IDENTITY,
      ];
    }),
  );
  const dominant = motions.get(background ?? structures[0]?.label) ?? IDENTITY;
  const seeds = {
    matches,
    motions: Array.from(labels, (label) => motions.get(label) ?? dominant),
    dominant,
  };
  const vectors = opticalFlow(images, seeds).map((flow, view) => {
    const both = [images[view], images[1 - view]];
    const oriented = view === 0 ? matches : matches.map(([x, y, u, v]) => [u, v, x, y]);
    const kept = outside([fit.ignored[view], fit.ignored[1 - view]], both, flow);
    return vectorsOf(kept, oriented, labels, background, both);
  });

  const [fromFirst, fromSecond] = [first, second].map(invertHomography);
  const fundamentals = structures.map(({ parameters }) =>
    multiply(transpose(fromSecond), multiply(parameters, fromFirst)),
  );
  return { vectors, planes: [...motions.values()], fundamentals, matches };
}

export interface JudgedFlow {
  readonly motion: BackgroundMotion;
  readonly views: readonly ViewFlow[];
  /** Null if nothing moves. */
  readonly regions: MovingRegions | null;
}

/** Null if the photos have no background that the flow can follow. */
export function judgeFlow(
  segmentations: readonly Segmentation[],
  { vectors, planes, fundamentals }: PairFlow,
  detail: number,
): JudgedFlow | null {
  const motion = fitBackgroundMotion(vectors[0], planes, fundamentals);
  if (!motion) return null;
  const views = segmentations.map((segmentation, view): ViewFlow => {
    const { image } = segmentation;
    const deviations = deviationsOf(vectors[view], motion, view, image, gridColumns(image));
    return { segmentation, vectors: vectors[view], deviations };
  });
  const { image } = segmentations[0];
  if (!coversPhoto(vectors[0], views[0].deviations, image, motion.isStill)) return null;
  return { motion, views, regions: findMovingRegions(views, motion, detail) };
}

export function mapMatches(
  matches: readonly (readonly number[])[],
  first: readonly number[],
  second: readonly number[],
): number[][] {
  return matches.map((match) =>
    transfer(first, match[0], match[1]).concat(transfer(second, match[2], match[3])),
  );
}

/** The vectors with no end in an ignored area. */
function outside(
  areas: readonly (PhotoArea | null)[],
  images: readonly WorkingImage[],
  flow: readonly FlowVector[],
): readonly FlowVector[] {
  const [here, there] = areas.map((area, view) => area && cellsOf(area, images[view]));
  return flow.filter(
    ({ x, y, u, v }) => !here?.[cellAt(images[0], x, y)] && !there?.[cellAt(images[1], u, v)],
  );
}
