/** Works out all that a stroke does: where it spreads in both photos, and the matches of a new structure. */
import { type MaskStroke, paintStrokes, type PhotoArea } from "../../geometry/painting.ts";
import { invertHomography } from "../../geometry/two-view.ts";
import { otherView, withEntry } from "../../geometry/views.ts";
import type { PixelLabels } from "../../image.ts";
import { toCells } from "../../matching/working-image.ts";
import { pointsFromRows, pointsToRows, selectRows } from "../../points.ts";
import { type CompletedStroke, labelAt } from "../../project/mask-edits.ts";
import { sampleLabelled } from "../../project/rows.ts";
import type { MaskScene } from "../mask.ts";
import { masksOf } from "../masker.ts";
import { flowFromFit, mapMatches, type PairFlow } from "../movers/find-movers.ts";
import { isBending } from "../movers/label-matches.ts";
import { superpixelAt } from "../segmentation.ts";
import type { SegmentedPair } from "../segmented-pair.ts";
import { canvasOf, comparisonOf, seedsOf } from "./canvas.ts";
import { correctedMask, spreads } from "./corrected-mask.ts";
import { spread } from "./spread.ts";
import { transferredPixels } from "./transfer.ts";

/** Enough of a structure's matches for one to lie near any part of it. */
const MAX_GUIDES = 300;

/** The stroke with what it fills in its own photo. A label that no structure has starts one. */
export function withOwnFill(
  pair: SegmentedPair,
  scene: MaskScene,
  drawn: MaskStroke,
): MaskStroke & Required<Pick<MaskStroke, "filled">> {
  if (!spreads(drawn)) return { ...drawn, filled: [null, null] };
  const { view, label } = drawn;
  const mask = correctedMask(pair, scene, view);
  const isBackground = scene.structures.some((it) => it.label === label && it.background);
  const isNew = label > 0 && !isBackground && !mask.labels.includes(label);
  const area = spread(canvasOf(pair, scene, view, mask), seedsOf(pair, drawn, isNew));
  return { ...drawn, filled: withEntry([null, null], view, area) };
}

/** `drawn` may have its own fill already. A frozen mask takes nothing from the other photo. */
export function completeStroke(
  pair: SegmentedPair,
  scene: MaskScene,
  drawn: MaskStroke,
): CompletedStroke {
  const { view, label } = drawn;
  const other = otherView(view);
  const structure = scene.structures.find((it) => it.label === label);
  const before = correctedMask(pair, scene, view);
  const filled: [PhotoArea | null, PhotoArea | null] = [null, null];
  filled[view] = (drawn.filled ?? withOwnFill(pair, scene, drawn).filled)[view];
  const after = { ...before, labels: before.labels.slice() };
  paintStrokes(after, [{ ...drawn, filled }], view, pair.photos[view]);

  /** From this photo to the other, or back. */
  const oriented = (matches: number[][]): number[][] =>
    view === 0 ? matches : matches.map(([x, y, u, v]) => [u, v, x, y]);
  const [first, second] = pair.images().map(toCells);
  const flow = label > 0 && !structure?.fitted ? flowOn(pair, scene, drawn, [before, after]) : [];
  if (!scene.frozenMasks[other]) {
    const own = pointsToRows(
      selectRows(scene.points, label > 0 ? sampleLabelled(scene.labels, label, MAX_GUIDES) : []),
    );
    const matches = [...flow, ...oriented(mapMatches(own, first, second))];
    const target = correctedMask(pair, scene, other);
    const comparison = comparisonOf(pair, scene, view);
    const found = transferredPixels(comparison, label, [before, after, target], matches);
    const canvas = canvasOf(pair, scene, other, target);
    filled[other] = spread(canvas, { label, ...found, kind: "transfer" });
  }
  const inPixels = mapMatches(oriented(flow), invertHomography(first), invertHomography(second));
  return {
    stroke: { ...drawn, filled },
    matches: pointsFromRows(inPixels, 4),
    bends: scene.model === "fundamental" && isBending(flow),
  };
}

/** Cells. The flow's patch must lie on the thing, since one across its border moves with either side. */
const INSET = 3;

/** By the masks that it was found under. */
const flows = new WeakMap<object, PairFlow>();

/** The sharpest corner of the flow in each superpixel that the stroke added, in cells. */
function flowOn(
  pair: SegmentedPair,
  scene: MaskScene,
  { view, label }: MaskStroke,
  [before, after]: readonly PixelLabels[],
): number[][] {
  if (scene.points.count === 0) return [];
  const masks = masksOf(pair, scene);
  const structures = scene.structures.flatMap(({ label, fitted }) =>
    fitted ? { ...fitted, label } : [],
  );
  const background = scene.structures.find((it) => it.background)?.label;
  const images = masks.map(({ image }) => image);
  const flow = flows.get(masks) ?? flowFromFit(images, { ...scene, structures, background });
  flows.set(masks, flow);
  const has = (mask: PixelLabels, x: number, y: number): boolean =>
    labelAt(mask, images[view], x, y) === label;
  const corners = flow.vectors[view].filter(
    ({ x, y, row, isCorner }) =>
      row < 0 &&
      isCorner &&
      !has(before, x, y) &&
      [-INSET, INSET].every((step) => has(after, x + step, y) && has(after, x, y + step)),
  );
  const best = new Map(
    corners
      .sort((a, b) => b.residual / (b.xx + b.yy) - a.residual / (a.xx + a.yy))
      .map(({ x, y, u, v }) => [superpixelAt(masks[view].segmentation, x, y), [x, y, u, v]]),
  );
  return [...best.values()];
}
