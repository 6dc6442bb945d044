/** What is drawn between the photos and the markers: the tint, a warp and epipolar lines. */
import { epipolarLine } from "../../core/geometry/two-view.ts";
import { otherView, pointOf, type View } from "../../core/geometry/views.ts";
import type { PairDocument, PhotoReference } from "../../core/project/document.ts";
import type { MaskOutline } from "../../core/project/paint-paths.ts";
import { rowsLabelled } from "../../core/project/rows.ts";
import type { EditedPair } from "../state/edited-pair.svelte.ts";
import { layout, type WarpMode } from "../state/layout.svelte.ts";
import { preferences } from "../state/preferences.svelte.ts";
import { toolbox } from "../tools/tools.svelte.ts";

/** Fainter, since a convex hull only approximates the region. */
const HULL_OPACITY = 0.18;

/** The opacity of the masks or hulls in a view. It fades with the zoom, where true colours matter. */
export function tintOf({ masks, viewport }: EditedPair, view: View): number {
  const zoom = Math.max(1, viewport.zoomOf(view));
  if (!masks.areInUse)
    return preferences.outlines ? (HULL_OPACITY * preferences.opacity.outlines) / zoom : 0;
  // Without markers the tint alone has to tell the structures apart, and gets a second coat.
  const coats = layout.markers ? 1 : 2;
  const tint = (share: number): number => 1 - (1 - preferences.opacity.masks) ** (share * coats);
  if (toolbox.tool.paintsMasks) return tint(1);
  return preferences.masks ? tint(1 / Math.sqrt(zoom)) : 0;
}

/** The background's border repeats the objects' and the photo's, so it shows only while it is the current structure. */
export function isOutlined({ legend, structure }: EditedPair, label: number): boolean {
  return label === structure?.label || legend.of(label).kind !== "background";
}

/** Whether anything that is drawn of masks is turned on. */
export function wantsMasks(): boolean {
  return preferences.masks || preferences.outlines || !!toolbox.tool.paintsMasks;
}

/** The lines that are drawn for the rows, if any. Within one photo, a match line is a vector. */
export function linksOf(pair: EditedPair): { kind: "lines" | "vectors"; opacity: number } | null {
  const [{ marks }, { views, shown }] = [preferences, pair.viewport];
  if (marks === "points" || views.length < 2 || warpOf(pair)) return null;
  return { kind: shown.length < 2 ? "vectors" : marks, opacity: preferences.opacity[marks] };
}

export interface Warp {
  readonly mode: WarpMode;
  readonly photo: PhotoReference;
  readonly homography: readonly number[];
  /** While masks are shown, it covers only the plane's own pixels of the second photo. */
  readonly within?: MaskOutline["rings"];
}

export function canWarp(pair: EditedPair): boolean {
  return pair.document.model === "homography" && !!pair.structure?.fitted && !!pair.photoHashes;
}

/** How the first photo is warped onto the second, or null if it is not. */
export function warpOf(pair: EditedPair): Warp | null {
  const { structure, document } = pair;
  const photo = pair.photoIn(0);
  if (!layout.warp || !canWarp(pair) || !structure?.fitted || !photo) return null;
  // CSS clips points with w < 0, so H is scaled to give the plane's points w > 0.
  const h = structure.fitted.parameters;
  const [x, y] = pointOf(document.points, document.labels.indexOf(structure.label), 0);
  const depth = h[6] * x + h[7] * y + h[8];
  const masks = preferences.masks ? pair.masks.outlinesIn(1) : [];
  const within = masks.find(({ label }) => label === structure.label)?.rings;
  return { mode: layout.warp, photo, homography: h.map((entry) => entry / depth), within };
}

/** Enough to show how the lines fan out, and few enough to see the photo. */
const EPIPOLAR_LINES = 12;

/** The F of the current structure, if its epipolar lines are to be drawn. */
export function shownFundamental({ document, structure }: EditedPair): readonly number[] | null {
  const isShown =
    layout.epipolarLines && document.model === "fundamental" && structure?.kind !== "non-rigid";
  return (isShown && structure?.fitted?.parameters) || null;
}

/** Both views take the same rows of the structure, spread across the first view's lines. */
export function epipolarLinesIn(
  { points, labels }: PairDocument,
  label: number,
  fundamental: readonly number[],
  view: View,
): number[][] {
  const rows = rowsLabelled(labels, label);
  const [a, b] = epipolarLine(fundamental, ...pointOf(points, rows[0], 1), 1);
  const across = (row: number): number => {
    const [x, y] = pointOf(points, row, 0);
    return a * x + b * y;
  };
  rows.sort((first, second) => across(first) - across(second));
  const count = Math.min(EPIPOLAR_LINES, rows.length);
  return Array.from({ length: count }, (_, index) => {
    const row = rows[Math.round((index * (rows.length - 1)) / (count - 1))];
    return epipolarLine(fundamental, ...pointOf(points, row, otherView(view)), otherView(view));
  });
}
