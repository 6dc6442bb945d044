/** What the stage shows, for a figure. The selection and the locks are left out: they are for editing. */
import { outlinesOf } from "../../core/project/outlines.ts";
import type { MaskOutline } from "../../core/project/paint-paths.ts";
import type { View } from "../../core/geometry/views.ts";
import type { FigureView, PaneView } from "../../core/formats/figure/view.ts";
import type { Region } from "../../core/image.ts";
import type { EditedPair } from "../state/edited-pair.svelte.ts";
import { layout } from "../state/layout.svelte.ts";
import { preferences } from "../state/preferences.svelte.ts";
import { rowsWithLines, rowsWithVectors } from "./draw-links.ts";
import {
  epipolarLinesIn,
  isOutlined,
  linksOf,
  shownFundamental,
  tintOf,
  warpOf,
} from "./layers.ts";
import { overlapOf } from "../state/projection.ts";
import { shownScene } from "./scene.ts";
import { markerRadiusIn, rowsLeft } from "./crowding.ts";

const NO_ROWS = new Int32Array();

export type Seen = Omit<FigureView, "longestSide">;

export function asSeen(pair: EditedPair): Seen {
  const { document, viewport, structure } = pair;
  const { shown, projections, frames } = viewport;
  const [scene, warp, fundamental] = [shownScene(pair), warpOf(pair), shownFundamental(pair)];
  const links = linksOf(pair);
  const panes = shown.map((view): PaneView => {
    const projection = projections[view];
    const place = { projection, frame: frames[view], thinned: preferences.thinned };
    const isWarped = !!warp && view === 1;
    return {
      view,
      region: visibleRegion(pair, view),
      scale: projection.scale,
      markerRadius: isWarped || !layout.markers ? 0 : markerRadiusIn(document.points, view, place),
      markers: rowsLeft(scene, view, place),
      outlines: outlinesIn(pair, view).filter(({ label }) =>
        isWarped ? label === structure?.label : isOutlined(pair, label),
      ),
      tint: isWarped ? 0 : tintOf(pair, view),
      vectors: links?.kind === "vectors" ? rowsWithVectors(scene, projection, view) : NO_ROWS,
      epipolarLines:
        structure && fundamental
          ? epipolarLinesIn(document, structure.label, fundamental, view)
          : [],
    };
  });
  return {
    stacked: viewport.arrangement === "stacked",
    panes,
    hidden: [...pair.legend.hidden],
    current: structure?.label ?? null,
    bordered: preferences.outlines,
    opacity: {
      outlines: preferences.opacity.outlines,
      markers: preferences.opacity.markers,
      links: links?.opacity ?? 0,
    },
    dimmed: preferences.dimmed,
    lines: links?.kind === "lines" ? rowsWithLines(scene, projections) : NO_ROWS,
    highlighted: layout.differences ? pair.unsettled : NO_ROWS,
    // A picture cannot flicker.
    warp: warp && {
      mode: warp.mode === "difference" ? "difference" : "blend",
      homography: warp.homography,
      within: warp.within,
    },
  };
}

/** The part of the photo that is visible in its pane, or all of the pane if none is. */
function visibleRegion({ viewport }: EditedPair, view: View): Region {
  const projection = viewport.projections[view];
  const { pane, scale } = projection;
  const [left, top] = projection.toPhoto({ x: pane.left, y: pane.top });
  const whole = { left, top, width: pane.width / scale, height: pane.height / scale };
  const part = overlapOf(whole, viewport.frames[view]);
  return Math.min(part.width, part.height) * scale >= 1 ? part : whole;
}

function outlinesIn({ document, masks }: EditedPair, view: View): readonly MaskOutline[] {
  if (masks.areInUse) return masks.outlinesIn(view);
  if (!preferences.outlines || document.points.dimension === 2) return [];
  return document.structures.map((structure) => ({
    label: structure.label,
    rings: outlinesOf(document, structure, view),
  }));
}
