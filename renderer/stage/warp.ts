import type { PhotoReference } from "../../core/project/document.ts";
import type { MaskOutline } from "../../core/project/paint-paths.ts";
import { pointOf } from "../../core/geometry/views.ts";
import type { EditedPair } from "../state/edited-pair.svelte.ts";
import { layout, type WarpMode } from "../state/layout.svelte.ts";
import { preferences } from "../state/preferences.svelte.ts";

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
