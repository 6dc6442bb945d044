/**
 * What two frames of a clip show to move. They are fitted as two photos are, by HF and then by the flow,
 * with the tracks between them for matches. Frames far apart show slow things too.
 */
import { affine, homography } from "../../geometry/homography.ts";
import { fitRobustly } from "../../geometry/robust-fit.ts";
import { IDENTITY } from "../../geometry/simplest-motion.ts";
import { fitStructures } from "../../hf/fit.ts";
import { DEFAULT_FIT_SETTINGS } from "../../hf/settings.ts";
import {
  type FittedMatches,
  flowFromFit,
  judgeFlow,
  type PairFlow,
} from "../../masks/movers/find-movers.ts";
import { groupingEvidence, groupObjects } from "../../masks/movers/group-objects.ts";
import { type Vector, vectorsOf } from "../../masks/movers/vectors.ts";
import { MEANS, type Segmentation, superpixelAt } from "../../masks/segmentation.ts";
import { opticalFlow } from "../../matching/flow.ts";
import type { WorkingImage } from "../../matching/working-image.ts";
import { firstRows, type PointSet, pointsFromRows, sampleOf } from "../../points.ts";
import { type FlowGrid, flowGridOf, type Links, linksOf } from "./flow-grid.ts";

export interface Observation {
  /** For each superpixel of either frame, from 0 to 1: whether it moved. */
  readonly votes: readonly Float32Array[];
  /** For each superpixel of the first frame its object, counted from 1, or 0. */
  readonly objects: Int32Array;
}

/** From a frame to the next. The lists have the forward direction, and then the backward one. */
export interface Step {
  readonly isCut: boolean;
  readonly flows: readonly FlowGrid[];
  readonly links: readonly Links[];
  /** Null if it was not asked for, or if the frames have no background that the flow can follow. */
  readonly observation: Observation | null;
}

/** The search starts from no motion, on a grid of this many points a side. They also give the exposure. */
const SEED_GRID = 12;

/** Without a `seed` for HF, it does not look for what moves. */
export function followStep({
  frames,
  seed,
}: {
  frames: readonly Segmentation[];
  seed?: number;
}): Step {
  const images = frames.map(({ image }) => image);
  const matches = Array.from({ length: SEED_GRID ** 2 }, (_, at) => {
    const x = (((at % SEED_GRID) + 0.5) * images[0].width) / SEED_GRID;
    const y = ((Math.floor(at / SEED_GRID) + 0.5) * images[0].height) / SEED_GRID;
    return [x, y, x, y];
  });
  const seeds = { matches, motions: matches.map(() => IDENTITY), dominant: IDENTITY };
  const vectors = opticalFlow(images, seeds).map((flow) =>
    vectorsOf(flow, [], new Int32Array(), undefined, images),
  );
  const flows = vectors.map((own, view) => flowGridOf(own, images[view]));
  const links = flows.map((flow, view) => linksOf(frames[view], frames[1 - view], flow));
  const isCut = showsCut(frames, vectors[0].length / flows[0].errors.length);
  const observation = seed === undefined || isCut ? null : observeStep(frames, vectors, seed);
  return { isCut, flows, links, observation };
}

/** Enough corners to show the background's depths, and the larger things. */
const MAX_CORNERS = 400;

/** HF splits a sample of the corners into motions. The largest tells which depths the still scene has. */
function observeStep(
  frames: readonly Segmentation[],
  flows: readonly (readonly Vector[])[],
  seed: number,
): Observation | null {
  const corners = sampleOf(
    flows[0].filter(({ isCorner }) => isCorner),
    MAX_CORNERS,
  ).sort((a, b) => b.weight - a.weight);
  const matches = corners.map(({ x, y, u, v }) => [x, y, u, v]);
  const points = pointsFromRows(matches, 4);
  const fit = fitMotions(points, seed);
  if (!fit) return null;
  const images = frames.map(({ image }) => image);
  const vectors = [matches, matches.map(([x, y, u, v]) => [u, v, x, y])].map((own, view) => [
    ...flows[view],
    ...vectorsOf([], own, fit.labels, fit.background, images),
  ]);
  // The weightiest corners lie near the border, which a large thing leaves free.
  const planes = [
    fitRobustly(homography, points),
    fitRobustly(affine, firstRows(points, Math.ceil(points.count / 3))),
  ].flatMap((plane) => (plane ? [plane.parameters] : []));
  const fundamentals = fit.structures.map(({ parameters }) => parameters);
  return observe(frames, { vectors, planes, fundamentals }, fit.labels);
}

/** Fewer matches than this make no background. */
const MIN_MATCHES = 30;

function fitMotions(points: PointSet, seed: number): FittedMatches | null {
  if (points.count < MIN_MATCHES) return null;
  const settings = { ...DEFAULT_FIT_SETTINGS, seed };
  const { labels, structures } = fitStructures(points, "fundamental", settings);
  return {
    points,
    labels,
    structures,
    background: structures.at(0)?.label,
    detail: 0,
    ignored: [],
  };
}

/** Across a cut under this share of the patches has a flow, and the superpixels' colours change by these grey levels. */
const CUT = { followed: 0.1, change: 15 };

/** The change of colour tells a cut from frames that are too plain for any flow. */
function showsCut([first, second]: readonly Segmentation[], followed: number): boolean {
  const { count, means } = first.superpixels;
  let change = 0;
  for (let s = 0; s < count; s++) {
    const offset = (at: number): number => means[at] - second.superpixels.means[at];
    change += Math.hypot(offset(MEANS * s), offset(MEANS * s + 1), offset(MEANS * s + 2));
  }
  return followed < CUT.followed && change > CUT.change * count;
}

export interface FarPair {
  /** From the first frame to the second. */
  readonly flow: FlowGrid;
  readonly observation: Observation | null;
}

/** `tracks` has the two ends of each track, in cells. HF splits them into motions, from which the flow starts. */
export function observeFarPair(input: {
  frames: readonly Segmentation[];
  tracks: PointSet;
  seed: number;
}): FarPair | null {
  const { frames, tracks, seed } = input;
  const fit = fitMotions(tracks, seed);
  if (!fit) return null;
  const images = frames.map(({ image }): WorkingImage => ({ ...image, photo: image }));
  const flow = flowFromFit(images, fit);
  return {
    flow: flowGridOf(flow.vectors[0], images[0]),
    observation: observe(frames, flow, fit.labels),
  };
}

/** The vote of a region that is too faint to be an object. */
const FAINT = 0.4;

/** A region of the second frame is an object's if this share of its superpixels is hit by the objects' corners. */
const MIN_HITS = 0.1;

/** `labels` are HF's, for the vectors that are matches. */
function observe(
  frames: readonly Segmentation[],
  flow: PairFlow,
  labels: Int32Array,
): Observation | null {
  const judged = judgeFlow(frames, flow, 0);
  if (!judged) return null;
  const votes = frames.map(({ superpixels }) => new Float32Array(superpixels.count));
  const objects = new Int32Array(votes[0].length);
  const { regions: moving, views } = judged;
  if (!moving) return { votes, objects };

  for (const { superpixels } of moving.regions) for (const s of superpixels) votes[0][s] = FAINT;
  const isHit = new Set<number>();
  groupObjects(groupingEvidence(views[0], moving, labels)).forEach((superpixels, index) => {
    for (const s of superpixels) {
      votes[0][s] = 1;
      objects[s] = index + 1;
      for (const { u, v } of moving.corners[s]) isHit.add(superpixelAt(frames[1], u, v));
    }
  });
  for (const region of moving.regionsInOther()) {
    const isObject = region.filter((s) => isHit.has(s)).length > MIN_HITS * region.length;
    for (const s of region) votes[1][s] = isObject ? 1 : FAINT;
  }
  return { votes, objects };
}
