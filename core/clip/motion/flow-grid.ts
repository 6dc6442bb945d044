/** The checked flow from one frame to another, as arrays over the grid of patches. All lengths are in cells. */
import type { Anchors } from "../../masks/alignment/warps.ts";
import { OFF_PHOTO, type WorkingImage } from "../../matching/working-image.ts";
import type { Vector } from "../../masks/movers/vectors.ts";
import {
  CENTRE,
  geodesicsFrom,
  MEANS,
  type Segmentation,
  superpixelAt,
} from "../../masks/segmentation.ts";
import { FLOW_STRIDE, gridOf } from "../../matching/flow.ts";

export interface FlowGrid {
  readonly columns: number;
  /** x and y for each node. NaN where the flow failed its checks. */
  readonly shifts: Float32Array;
  /** The variance of each shift, up to a factor. */
  readonly errors: Float32Array;
  readonly isCorner: Uint8Array;
}

export function flowGridOf(vectors: readonly Vector[], image: WorkingImage): FlowGrid {
  const [columns, rows] = gridOf(image);
  const shifts = new Float32Array(2 * columns * rows).fill(NaN);
  const [errors, isCorner] = [new Float32Array(columns * rows), new Uint8Array(columns * rows)];
  for (const vector of vectors) {
    if (vector.row >= 0) continue;
    shifts[2 * vector.node] = vector.u - vector.x;
    shifts[2 * vector.node + 1] = vector.v - vector.y;
    errors[vector.node] = (vector.residual + 1) / (vector.xx + vector.yy);
    isCorner[vector.node] = Number(vector.isCorner);
  }
  return { columns, shifts, errors, isCorner };
}

const FIRST_CENTRE = (FLOW_STRIDE - 1) / 2;

/** Visits the nodes that have a flow, with where they lie here and in the other frame. */
export function forEachVector(
  { columns, shifts }: FlowGrid,
  visit: (node: number, x: number, y: number, u: number, v: number) => void,
): void {
  for (let node = 0; 2 * node < shifts.length; node++) {
    if (Number.isNaN(shifts[2 * node])) continue;
    const x = FIRST_CENTRE + FLOW_STRIDE * (node % columns);
    const y = FIRST_CENTRE + FLOW_STRIDE * Math.floor(node / columns);
    visit(node, x, y, x + shifts[2 * node], y + shifts[2 * node + 1]);
  }
}

/** A node whose flow differs by more from the nearest one's lies across a motion boundary. */
const MAX_STEP = 1;

/** Where a point goes: bilinear among the nodes that agree with its nearest. Null if that has no flow. */
export function follow({ columns, shifts }: FlowGrid, x: number, y: number): number[] | null {
  const rows = shifts.length / 2 / columns;
  const [across, down] = [(x - FIRST_CENTRE) / FLOW_STRIDE, (y - FIRST_CENTRE) / FLOW_STRIDE];
  if (!(across >= 0 && down >= 0 && across < columns - 1 && down < rows - 1)) return null;
  const nearest = 2 * (Math.round(down) * columns + Math.round(across));
  let [dx, dy, total] = [0, 0, 0];
  for (let corner = 0; corner < 4; corner++) {
    const [column, row] = [Math.floor(across) + (corner & 1), Math.floor(down) + (corner >> 1)];
    const at = 2 * (row * columns + column);
    const step =
      Math.abs(shifts[at] - shifts[nearest]) + Math.abs(shifts[at + 1] - shifts[nearest + 1]);
    if (!(step < MAX_STEP)) continue;
    const weight = (1 - Math.abs(column - across)) * (1 - Math.abs(row - down));
    dx += weight * shifts[at];
    dy += weight * shifts[at + 1];
    total += weight;
  }
  return total > 0 ? [x + dx / total, y + dy / total] : null;
}

/** The most precise vector of each superpixel, among those whose end `accepts` takes. */
export function anchorsIn(
  frame: Segmentation,
  flow: FlowGrid,
  accepts: (u: number, v: number) => boolean = () => true,
): Anchors {
  const indexOf = new Int32Array(frame.superpixels.count).fill(-1);
  const anchors: Anchors = { superpixels: [], matches: [] };
  const errors: number[] = [];
  forEachVector(flow, (node, x, y, u, v) => {
    const s = superpixelAt(frame, x, y);
    if (s === OFF_PHOTO || flow.errors[node] >= errors[indexOf[s]] || !accepts(u, v)) return;
    if (indexOf[s] < 0) indexOf[s] = anchors.superpixels.push(s) - 1;
    errors[indexOf[s]] = flow.errors[node];
    anchors.matches.splice(4 * indexOf[s], 4, x, y, u, v);
  });
  return anchors;
}

/** For each superpixel, the one of another frame that shows the same. */
export interface Links {
  /** `OFF_PHOTO` if it leaves the view. */
  readonly targets: Int32Array;
  /** From 0 to 1. It is low for a superpixel that is covered there. */
  readonly trust: Float32Array;
}

/** The trust is halved at this geodesic distance from a vector, in superpixel sides, and at this colour distance, in grey levels. */
const HALF_TRUST = { distance: 6, colour: 30 };

export function linksOf(frame: Segmentation, other: Segmentation, flow: FlowGrid): Links {
  const { count, means } = frame.superpixels;
  const { superpixels, matches } = anchorsIn(frame, flow);
  const { nearest, distances } = geodesicsFrom(frame.graph, superpixels, Infinity);
  const [targets, trust] = [new Int32Array(count), new Float32Array(count)];
  for (let s = 0; s < count; s++) {
    const at = 4 * nearest[s];
    const x = means[MEANS * s + CENTRE] + (matches[at + 2] - matches[at] || 0);
    const y = means[MEANS * s + CENTRE + 1] + (matches[at + 3] - matches[at + 1] || 0);
    const target = (targets[s] = superpixelAt(other, x, y));
    if (target === OFF_PHOTO) continue;
    let squared = 0;
    for (let channel = 0; channel < 3; channel++)
      squared +=
        (means[MEANS * s + channel] - other.superpixels.means[MEANS * target + channel]) ** 2;
    trust[s] =
      1 / (1 + distances[s] / HALF_TRUST.distance) / (1 + squared / HALF_TRUST.colour ** 2);
  }
  return { targets, trust };
}
