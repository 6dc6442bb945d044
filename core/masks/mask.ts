import type { PairDocument } from "../document/document.ts";
import type { ModelName } from "../geometry/model-name.ts";
import type { Size } from "../image.ts";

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
