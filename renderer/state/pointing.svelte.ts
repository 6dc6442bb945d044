import type { MaskStroke } from "../../core/geometry/painting.ts";
import type { Prediction } from "../../core/project/predict.ts";
import type { Point, View } from "../../core/geometry/views.ts";
import type { SelectionMode } from "../../core/project/rows.ts";
import type { PolygonDraft } from "./polygon-draft.svelte.ts";
import type { ScreenPoint } from "./projection.ts";

export interface PhotoPoint {
  readonly view: View;
  readonly point: Point;
}

/** The first point of a match that is being added. */
export interface PendingMatch extends PhotoPoint {
  readonly prediction: Prediction | null;
}

/** What the pointer is over, and what a tool is in the middle of. None of it is saved or undone. */
export class Pointing {
  cursor = $state.raw<(PhotoPoint & { readonly mode?: SelectionMode }) | null>(null);
  /** The row under the pointer, on a photo or in a list. */
  row = $state<number | null>(null);
  /** Rows to highlight while the others fade, such as those of a structure that is pointed at. */
  spotlight = $state.raw<Int32Array | null>(null);
  /** Whether a button is down on the photos. */
  isDragging = $state(false);
  /** The corners of the box or lasso that is being drawn. */
  marquee = $state.raw<readonly ScreenPoint[] | null>(null);
  /** The stroke that is being painted. */
  stroke = $state.raw<MaskStroke | null>(null);
  polygon = $state.raw<PolygonDraft | null>(null);
  /** Where the selected point would go if it were dropped now. */
  dragged = $state.raw<PhotoPoint | null>(null);
  pending = $state.raw<PendingMatch | null>(null);
}
