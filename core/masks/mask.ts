import type { PairDocument } from "../project/document.ts";
import { sampleLabelled } from "../project/rows.ts";
import type { ModelName } from "../geometry/model-name.ts";
import type { Size } from "../image.ts";
import { selectRows } from "../points.ts";

/** A label for each cell of a grid that is stretched over the whole photo; 0 is none. */
export interface Mask extends Size {
  readonly labels: Int32Array;
}

/** All of a document that its masks depend on. */
export type MaskScene = Pick<
  PairDocument,
  "model" | "points" | "labels" | "structures" | "maskStrokes" | "ignored"
>;

export function canBeMasked(model: ModelName): boolean {
  return model === "homography" || model === "fundamental";
}

/** A photo has only about this many superpixels, and each needs one match. */
const MOST_ROWS = 3000;

/** A scene with the same masks and only the rows that decide them, small enough to send after any edit. */
export function thinMaskScene<Scene extends MaskScene>(scene: Scene): Scene {
  const { points, labels, structures } = scene;
  const rows = structures.flatMap(({ label }) => [...sampleLabelled(labels, label, MOST_ROWS)]);
  return {
    ...scene,
    points: selectRows(points, rows),
    labels: Int32Array.from(rows, (row) => labels[row]),
  };
}
