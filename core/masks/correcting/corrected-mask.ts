/** A photo's mask as the user has it: frozen, or that of the matches with the strokes on top. */
import { pixelsOf } from "../../geometry/label-runs.ts";
import { type MaskStroke, paintArea, paintStrokes } from "../../geometry/painting.ts";
import { type View, withEntry } from "../../geometry/views.ts";
import type { Image, PixelLabels, Size } from "../../image.ts";
import type { MaskScene } from "../mask.ts";
import { masksOf, type MatchedMask } from "../masker.ts";
import type { SegmentedPair } from "../segmented-pair.ts";
import { upsampleMask } from "../upsample.ts";
import { canvasOf, seedsOf } from "./canvas.ts";
import { spread } from "./spread.ts";

/** A matched mask at the size of the decoded photo, which each stroke starts from. */
const upsampled = new WeakMap<MatchedMask, PixelLabels>();

/** @param guide The photo, if there is a finer copy than the decoded one. */
export function correctedMask(
  pair: SegmentedPair,
  scene: MaskScene,
  view: View,
  size: Size = pair.decoded[view],
  guide: Image = pair.decoded[view],
): PixelLabels {
  const [frozen, ignored] = [scene.frozenMasks[view], scene.ignored[view]];
  if (frozen) return pixelsOf(frozen, size);
  const mask = matchedPixels(pair, scene, view, size, guide);
  paintStrokes(mask, withFills(pair, scene, view), view, pair.photos[view]);
  if (ignored) paintArea(mask, ignored, 0);
  return mask;
}

function matchedPixels(
  pair: SegmentedPair,
  scene: MaskScene,
  view: View,
  size: Size,
  guide: Image,
): PixelLabels {
  const matched = masksOf(pair, scene)[view];
  const { width, height } = pair.decoded[view];
  if (size.width !== width || size.height !== height) return upsampleMask(matched, guide, size);
  const mask = upsampled.get(matched) ?? upsampleMask(matched, guide, size);
  upsampled.set(matched, mask);
  return { ...mask, labels: mask.labels.slice() };
}

export function spreads({ tool }: MaskStroke): boolean {
  return tool === undefined || tool === "box";
}

/** The fills that were worked out over a matched mask, by the stroke and its place. */
const fills = new WeakMap<MatchedMask, Map<string, MaskStroke>>();

/** A stroke that came without its fill, as from a script, spreads in its own photo now. */
function withFills(pair: SegmentedPair, scene: MaskScene, view: View): MaskStroke[] {
  const [matched, photo] = [masksOf(pair, scene)[view], pair.decoded[view]];
  const known = fills.get(matched) ?? new Map<string, MaskStroke>();
  fills.set(matched, known);
  const strokes: MaskStroke[] = [];
  let key = "";
  for (const stroke of scene.maskStrokes) {
    key += [stroke.view, stroke.label, stroke.radius, stroke.tool, ...stroke.path, ";"].join();
    if (stroke.filled || stroke.view !== view || !spreads(stroke)) {
      strokes.push(stroke);
      continue;
    }
    let filled = known.get(key);
    if (!filled) {
      const mask = matchedPixels(pair, scene, view, photo, photo);
      paintStrokes(mask, strokes, view, pair.photos[view]);
      const canvas = canvasOf(pair, { ...scene, maskStrokes: strokes }, view, mask);
      const area = spread(canvas, seedsOf(pair, stroke));
      known.set(key, (filled = { ...stroke, filled: withEntry([null, null], view, area) }));
    }
    strokes.push(filled);
  }
  return strokes;
}
