import { refit } from "../../../core/project/refit.ts";
import { restyleStructure } from "../../../core/project/structure-edits.ts";
import type { ExportRequest } from "../../../core/formats/format.ts";
import { masksOf } from "../../../core/masks/masker.ts";
import { SegmentedPair } from "../../../core/masks/segmented-pair.ts";
import { upsampleMask } from "../../../core/masks/upsample.ts";
import { maskSceneOf } from "../../../core/pipeline/pipeline.ts";
import { pointSet } from "../../../core/points.ts";
import { DISC_LABEL, discScene, WALL_LABEL } from "./disc-scene.ts";

export const ZOOM = 3;
export const NAME = 'Bälle "<b>", 球';

/** The disc's scene as an export sees it, with photos that are `ZOOM` times what they decode to. */
export function maskedPair() {
  const { images, document: small } = discScene();
  const points = pointSet(
    small.points.coordinates.map((it) => (it + 0.5) * ZOOM - 0.5),
    4,
  );
  let document = refit({ ...small, points }, [WALL_LABEL, DISC_LABEL]);
  document = restyleStructure(document, WALL_LABEL, { colour: "#000000" });
  document = restyleStructure(document, DISC_LABEL, { name: NAME, colour: "#000000" });
  const size = { width: ZOOM * images[0].width, height: ZOOM * images[0].height };
  const masks = masksOf(new SegmentedPair(images, [size, size]), maskSceneOf(document));
  const [first, second] = images.map((image, view) => ({
    path: `${view + 1}.png`,
    ...size,
    mask: async () => upsampleMask(masks[view], image, size),
    orientation: 1,
    decode: async () => image,
  }));
  return { images, document, photos: [first, second] as ExportRequest["photos"] };
}
