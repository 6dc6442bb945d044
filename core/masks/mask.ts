import type { PairDocument } from "../project/document.ts";
import { sampleLabelled } from "../project/rows.ts";
import type { ModelName } from "../geometry/model-name.ts";
import type { Size } from "../image.ts";
import { selectRows } from "../points.ts";

/**
 * A label map at the working resolution, covering the whole photo. Its pixels are called cells, to
 * tell them from the photo's. 0 is unlabelled.
 */
export interface Mask extends Size {
  readonly labels: Int32Array;
}

/** The fields of a document that its masks depend on. */
export type MaskScene = Pick<
  PairDocument,
  "model" | "points" | "labels" | "structures" | "maskStrokes" | "ignored"
>;

export function canBeMasked(model: ModelName): boolean {
  return model === "homography" || model === "fundamental";
}

/** Per structure. A photo has about this many superpixels, and each needs only one match. */
const MAX_ROWS = 3000;

/**
 * Keeps only the rows that decide the masks, so that the scene is small enough to send after every
 * edit.
 */
export function thinMaskScene<Scene extends MaskScene>(scene: Scene): Scene {
  const { points, labels, structures } = scene;
  const rows = structures.flatMap(({ label }) => [...sampleLabelled(labels, label, MAX_ROWS)]);
  return {
    ...scene,
    points: selectRows(points, rows),
    labels: Int32Array.from(rows, (row) => labels[row]),
  };
}
