/** Chains the flow into tracks (Sundaram, Brox and Keutzer, ECCV 2010). All lengths are in cells. */
import { invertHomography, transfer } from "../../geometry/two-view.ts";
import type { PixelLabels } from "../../image.ts";
import { cellAt, toCells, type WorkingImage } from "../../matching/working-image.ts";
import { type PointSet, pointsFromRows, sampleOf } from "../../points.ts";
import type { FrameTracks } from "../clip.ts";
import { type FlowGrid, follow, forEachVector } from "./flow-grid.ts";

/** Tracks start in squares of this side that have none. */
const SPACING = 8;

const squareOf = (x: number, y: number): number =>
  Math.floor(y / SPACING) * 0x10000 + Math.floor(x / SPACING);

/** The most precise corner of each square, among those that `accepts` takes. */
function startsIn(flow: FlowGrid, accepts: (x: number, y: number) => boolean): number[][] {
  const best = new Map<number, { error: number; place: number[] }>();
  forEachVector(flow, (node, x, y) => {
    const error = flow.errors[node];
    if (!flow.isCorner[node] || error >= (best.get(squareOf(x, y))?.error ?? Infinity)) return;
    if (accepts(x, y)) best.set(squareOf(x, y), { error, place: [x, y] });
  });
  return [...best.values()].map(({ place }) => place);
}

/** A span ends before fewer than this share of its tracks is left, or than this many. */
const SURVIVORS = { share: 0.3, count: 30 };

/** HF finds the motions among this many as well as among all. */
const MAX_SPAN_TRACKS = 500;

/** The two ends of the tracks that last through `span` of these steps: as many as they can. */
export function longestSpan(flows: readonly FlowGrid[]): { span: number; tracks: PointSet } {
  let rows = flows.length > 0 ? startsIn(flows[0], () => true).map((at) => [...at, ...at]) : [];
  const least = Math.max(SURVIVORS.count, SURVIVORS.share * rows.length);
  let span = 0;
  for (const flow of flows) {
    const longer = rows.flatMap(([x, y, u, v]) => {
      const end = follow(flow, u, v);
      return end ? [[x, y, ...end]] : [];
    });
    if (longer.length < least) break;
    [rows, span] = [longer, span + 1];
  }
  return { span, tracks: pointsFromRows(sampleOf(rows, MAX_SPAN_TRACKS), 4) };
}

/** Tracks that were seen in an earlier frame, and the flow from there. */
export interface TrackSource {
  readonly tracks: FrameTracks;
  readonly flow: FlowGrid;
}

/** A track starts only this far inside its label, since a patch across a boundary follows either side. */
const MARGIN = 2;

/**
 * A frame's tracks, in cells. Each goes on from the first source that can follow it, so that a frame
 * far back bridges a gap. It ends where it would change its label.
 *
 * @param onward The flow to the next frame, if there is one. New tracks start on it, from `nextId` on.
 */
export function tracksIn(
  mask: PixelLabels,
  sources: readonly TrackSource[],
  onward: FlowGrid | null,
  nextId: number,
): FrameTracks {
  const labelAt = (x: number, y: number): number => mask.labels[cellAt(mask, x, y)];
  const places = new Map<number, number[]>();
  for (const { tracks, flow } of sources) {
    tracks.ids.forEach((id, at) => {
      if (places.has(id)) return;
      const place = follow(flow, tracks.positions[2 * at], tracks.positions[2 * at + 1]);
      if (place && labelAt(place[0], place[1]) === tracks.labels[at]) places.set(id, place);
    });
  }
  const taken = new Set([...places.values()].map(([x, y]) => squareOf(x, y)));
  const isFree = (x: number, y: number): boolean =>
    !taken.has(squareOf(x, y)) &&
    [-MARGIN, MARGIN].every(
      (by) => labelAt(x + by, y) === labelAt(x, y) && labelAt(x, y + by) === labelAt(x, y),
    );
  if (onward) startsIn(onward, isFree).forEach((place, at) => places.set(nextId + at, place));
  const rows = [...places].sort((a, b) => a[0] - b[0]);
  return {
    ids: Int32Array.from(rows, ([id]) => id),
    positions: Float32Array.from(rows.flatMap(([, place]) => place)),
    labels: Uint16Array.from(rows, ([, [x, y]]) => labelAt(x, y)),
  };
}

export function inPixels(tracks: FrameTracks, image: WorkingImage): FrameTracks {
  const fromCells = invertHomography(toCells(image));
  const positions = tracks.positions.slice();
  for (let at = 0; at < positions.length; at += 2)
    positions.set(transfer(fromCells, positions[at], positions[at + 1]), at);
  return { ...tracks, positions };
}
