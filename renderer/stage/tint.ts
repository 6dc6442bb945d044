import type { View } from "../../core/geometry/views.ts";
import type { EditedPair } from "../state/edited-pair.svelte.ts";
import { layout } from "../state/layout.svelte.ts";
import { preferences } from "../state/preferences.svelte.ts";
import { maskBrush } from "../tools/mask-brush.ts";
import { toolbox } from "../tools/tools.svelte.ts";

/** Enough to tell a mask's colour on a colourful photo, which still shows through. */
const MASK_OPACITY = 0.3;

/** Without markers, the tint alone has to tell the structures apart. */
const BARE_MASK_OPACITY = 0.55;

/** Fainter, since a convex hull only approximates the region. */
const HULL_OPACITY = 0.18;

/** The opacity of the masks or hulls in a view. It fades with the zoom, where true colours matter. */
export function tintOf({ masks, viewport }: EditedPair, view: View): number {
  const zoom = Math.max(1, viewport.zoomOf(view));
  if (!masks.areInUse) return preferences.outlines ? HULL_OPACITY / zoom : 0;
  const opacity = layout.markers ? MASK_OPACITY : BARE_MASK_OPACITY;
  if (toolbox.tool === maskBrush) return opacity;
  return preferences.masks ? opacity / Math.sqrt(zoom) : 0;
}

/** Whether anything that is drawn of masks is turned on. */
export function wantsMasks(): boolean {
  return preferences.masks || preferences.outlines || toolbox.tool === maskBrush;
}
