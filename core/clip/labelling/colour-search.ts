/** Finds a thing that is too small and fast for the flow, by its shape and colours. All lengths are in cells. */
import type { Anchors } from "../../masks/alignment/warps.ts";
import type { Segmentation } from "../../masks/segmentation.ts";
import { cellAt, OFF_PHOTO } from "../../matching/working-image.ts";
import { sampleOf } from "../../points.ts";
import { colourOdds, type Thing } from "./thing.ts";

/** A larger thing fills several of the flow's patches, so if the flow loses it, it is hidden. */
const MAX_AREA = 300;

/** How far from where its speed would take it. */
const REACH = 60;

/** The least mean log odds of the colours under its shape. Only a thing that stands out can be found so. */
const MIN_ODDS = 1.5;

const MAX_SHAPE_CELLS = 40;

/**
 * @param labels Of the frame in which it was last seen.
 * @param hasChanged Whether the background fails to explain a superpixel. One that it explains is a lookalike.
 */
export function searchByColour(
  thing: Thing,
  labels: Uint16Array,
  { image, superpixels }: Segmentation,
  hasChanged: (s: number) => boolean,
): Anchors | null {
  if (thing.fullArea > MAX_AREA) return null;
  const { width } = image;
  const [x, y] = thing.centre.map(Math.round);
  const own: number[][] = [];
  labels.forEach((label, cell) => {
    if (label === thing.label) own.push([(cell % width) - x, Math.floor(cell / width) - y]);
  });
  const shape = sampleOf(own, MAX_SHAPE_CELLS);
  const odds = colourOdds(thing, image, Int32Array.from(labels.keys()));
  let best: Anchors | null = null;
  let most = MIN_ODDS * shape.length;
  odds.forEach((atCentre, cell) => {
    const s = superpixels.superpixelOfCell[cell];
    if (atCentre < MIN_ODDS || !hasChanged(s)) return;
    const [u, v] = [cell % width, Math.floor(cell / width)];
    if (Math.hypot(u - x - thing.velocity[0], v - y - thing.velocity[1]) > REACH) return;
    const under = shape.map(([dx, dy]) => cellAt(image, u + dx, v + dy));
    const sum = under.reduce((total, at) => total + (at === OFF_PHOTO ? 0 : odds[at]), 0);
    if (sum > most) [best, most] = [{ superpixels: [s], matches: [u, v, x, y] }, sum];
  });
  return best;
}
