import { defaultColour, OUTLIER_COLOUR } from "../../core/project/palette.ts";
import type { PointSet } from "../../core/points.ts";
import type { Scene } from "../stage/scene.ts";
import { FADED, type Look } from "../stage/sprites.ts";
import { DIMMED, type Lighting, PLAIN } from "./stage.ts";

/** The label whose marker is a plain disc. */
const DISC = 1;

/** The markers of a lighting: the structures over the outliers, and the dimmed rows under all. */
export function litScene(points: PointSet, { labels }: Lighting): Scene {
  const highest = labels.reduce((a, b) => Math.max(a, b), 0);
  const looks = Array.from({ length: highest - DIMMED + 1 }, (_, i) => lookOf(i + DIMMED));
  const order = Int32Array.from(labels.keys()).sort(
    (a, b) => Math.sign(labels[b]) - Math.sign(labels[a]),
  );
  return { points, order, looks, lookOfRow: labels.map((label) => label - DIMMED) };
}

function lookOf(label: number): Look {
  if (label > PLAIN) return { label, colour: defaultColour(label), flags: 0 };
  return { label: DISC, colour: OUTLIER_COLOUR, flags: label === DIMMED ? FADED : 0 };
}
