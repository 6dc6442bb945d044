import type { PairDocument } from "../project/document.ts";
import { sampleLabelled } from "../project/rows.ts";
import type { ModelName } from "../geometry/model-name.ts";
import type { WorkingImage } from "../matching/working-image.ts";
import { selectRows } from "../points.ts";

/** A label for each cell of a photo's working image. 0 is unlabelled. */
export interface Mask {
  readonly image: WorkingImage;
  /** For each cell, an index into `labels`. */
  readonly columns: Int32Array;
  readonly labels: readonly number[];
}

/** All that the masks of a document depend on. The still scene, if any, is marked as `background`. */
export type MaskScene = Pick<
  PairDocument,
  "model" | "points" | "ids" | "labels" | "structures" | "maskStrokes" | "frozenMasks" | "ignored"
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
    ids: Int32Array.from(rows, (row) => scene.ids[row]),
    labels: Int32Array.from(rows, (row) => labels[row]),
  };
}

/**
 * The part of a scene that the matched masks come from. A match that a stroke relabelled is left out:
 * one on the ground beside a wheel would draw all the ground into the car.
 */
export function unpaintedScene(scene: MaskScene): MaskScene {
  const painted = new Map(
    scene.maskStrokes.flatMap(({ rows = [], label }) => rows.map((id) => [id, label] as const)),
  );
  const labels = scene.labels.map((label, row) =>
    painted.get(scene.ids[row]) === label ? 0 : label,
  );
  const structures = scene.structures.filter(({ label }) => labels.includes(label));
  return thinMaskScene({ ...scene, labels, structures });
}
