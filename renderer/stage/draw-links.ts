/** The lines that show where each row goes: from photo to photo, or within each as a vector. */
import { linkOpacity } from "../../core/project/palette.ts";
import { rowsWhere } from "../../core/project/rows.ts";
import { indexInView, pointOf, seenRuns } from "../../core/geometry/views.ts";
import { contains, type Projection, type ScreenPoint } from "../state/projection.ts";
import type { Scene } from "./scene.ts";
import { FADED, SELECTED, type Look } from "./sprites.ts";

/** More visible lines than this would be a solid mass. An even sample of them is drawn instead. */
const MAX_LINES = 150;
const MAX_VECTORS = 600;

/** 2³² over the golden ratio, whose multiples spread evenly. */
const GOLDEN = 0x9e3779b1;

type Context = CanvasRenderingContext2D;

/** Only matches with both points visible get a line. */
export function rowsWithLines(scene: Scene, projections: readonly Projection[]): Int32Array {
  const visible = projections.map((projection, view) => visibilityTest(scene, projection, view));
  return sampleRows(scene, MAX_LINES, (row) => visible.every((test) => test(row)));
}

export function rowsWithVectors(scene: Scene, projection: Projection, view: number): Int32Array {
  return sampleRows(scene, MAX_VECTORS, visibilityTest(scene, projection, view));
}

export function drawLines(
  context: Context,
  scene: Scene,
  projections: readonly Projection[],
  opacity: number,
): void {
  for (const row of rowsWithLines(scene, projections)) {
    const ends = ([0, 1] as const).map((view) =>
      projections[view].toScreen(pointOf(scene.points, row, view)),
    );
    strokeLink(context, scene.looks[scene.lookOfRow[row]], ends, opacity);
  }
}

/** A track's vector runs through the frames in which it is seen, and breaks at a gap. */
export function drawVectors(
  context: Context,
  scene: Scene,
  projection: Projection,
  view: number,
  opacity: number,
): void {
  const { left, top, width, height } = projection.pane;
  context.save();
  context.beginPath();
  context.rect(left, top, width, height);
  context.clip();
  for (const row of rowsWithVectors(scene, projection, view)) {
    for (const run of seenRuns(scene.points, row)) {
      const path = run.map((point) => projection.toScreen(point));
      strokeLink(context, scene.looks[scene.lookOfRow[row]], path, opacity);
    }
  }
  context.restore();
}

function visibilityTest(
  { points }: Scene,
  projection: Projection,
  view: number,
): (row: number) => boolean {
  const { coordinates } = points;
  const { pane, origin, scale } = projection;
  return (row) => {
    const at = indexInView(points, row, view === 0 ? 0 : 1);
    return contains(pane, {
      x: origin.x + scale * coordinates[at],
      y: origin.y + scale * coordinates[at + 1],
    });
  };
}

/** Sampled by a hash of the row, so that the same lines stay as the view moves. */
function sampleRows(
  { order }: Scene,
  most: number,
  isVisible: (row: number) => boolean,
): Int32Array {
  const places = rowsWhere(order.length, (place) => isVisible(order[place]));
  const bound = (2 ** 32 * most) / places.length;
  const kept = rowsWhere(places.length, (i) => Math.imul(order[places[i]], GOLDEN) >>> 0 < bound);
  return kept.map((i) => order[places[i]]);
}

function strokeLink(
  context: Context,
  { label, colour, flags }: Look,
  path: ScreenPoint[],
  layerOpacity: number,
): void {
  const opacity = flags & SELECTED ? 1 : linkOpacity(label, layerOpacity);
  context.globalAlpha = flags & FADED ? 0.15 * opacity : opacity;
  context.strokeStyle = colour;
  context.beginPath();
  for (const { x, y } of path) context.lineTo(x, y);
  context.stroke();
}
