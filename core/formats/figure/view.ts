/** How the window shows a pair, for a figure that shows the same. */
import type { View } from "../../geometry/views.ts";
import type { MaskOutline } from "../../project/paint-paths.ts";
import type { Region } from "../../image.ts";

/** Pixels of the figure to one of the screen. Lines and the legend are then as large as there. */
export const SCREEN_PIXEL = 2.6;

/** Of a figure's longer side, in pixels. */
export const MAX_FIGURE_SIDE = 8000;

export interface PaneView {
  readonly view: View;
  /** The visible part, in the photo's coordinates. Its edges need not be those of pixels. */
  readonly region: Region;
  /** Pixels of the screen to one of the photo. */
  readonly scale: number;
  /** In pixels of the screen; 0 for no markers. */
  readonly markerRadius: number;
  /** The rows that have a marker, where they are thinned. Null for all. */
  readonly markers: Int32Array | null;
  /** The masks or hulls. */
  readonly outlines: readonly MaskOutline[];
  /** The opacity of their insides. */
  readonly tint: number;
  /** The rows that are drawn with their motion vectors. */
  readonly vectors: Int32Array;
  /** Each is a, b, c of a x + b y + c = 0, with a² + b² = 1. */
  readonly epipolarLines: readonly (readonly number[])[];
}

export interface FigureView {
  /** In pixels. */
  readonly longestSide: number;
  readonly stacked: boolean;
  readonly panes: readonly PaneView[];
  readonly hidden: readonly number[];
  /** The structure that the user is working on, whose colour the epipolar lines have. */
  readonly current: number | null;
  /** Whether the outlines have a line along them, and whether lines and circles are drawn. */
  readonly bordered: boolean;
  readonly opacity: Readonly<Record<"outlines" | "markers" | "links", number>>;
  readonly dimmed: boolean;
  /** The rows that are joined from photo to photo. */
  readonly lines: Int32Array;
  /** The rows that are highlighted, as differing from the reference. */
  readonly highlighted: Int32Array;
  /** The first photo over the second. Points that are seen in both have a positive depth. */
  readonly warp: {
    readonly mode: "blend" | "difference";
    readonly homography: readonly number[];
    readonly within?: MaskOutline["rings"];
  } | null;
}
