/** A clip's masks, for DAVIS, COCO and COLMAP. */
import { encode } from "fast-png";
import { type LabelRuns, labelsIn, pixelsOf } from "../../geometry/label-runs.ts";
import type { Size } from "../../image.ts";
import { orientSize, toShown } from "../../orientation.ts";
import { nameOf, structureNoun } from "../../project/palette.ts";
import type { NamedBytes } from "../format.ts";
import { cocoAnnotation, cocoFile, ringsOf } from "../masks/coco.ts";
import { type ClipRequest, LAST_INDEX, maskNameOf } from "./formats.ts";

/** PASCAL VOC's: an index's bits go to red, green and blue in turn, from the top bit down. */
const VOC_PALETTE = Array.from({ length: LAST_INDEX + 1 }, (_, index) =>
  [0, 1, 2].map((channel) =>
    [0, 1, 2].reduce(
      (level, bit) => level | (((index >> (3 * bit + channel)) & 1) << (7 - bit)),
      0,
    ),
  ),
);

const QUICKLY = { zlib: { level: 1 } } as const;

export function davisPng(mask: LabelRuns, size: Size, text?: Record<string, string>): Uint8Array {
  const runs = mask.runs.map((value, at) => (at % 2 ? value : Math.min(value, LAST_INDEX)));
  const { width, height, labels } = pixelsOf({ ...mask, runs }, size);
  const data = new Uint8Array(labels);
  return encode({ width, height, data, channels: 1, palette: VOC_PALETTE, text }, QUICKLY);
}

export async function writeDavis({ photos, mask }: ClipRequest): Promise<NamedBytes[]> {
  const files: NamedBytes[] = [];
  for (const [at, photo] of photos.entries()) {
    files.push({ name: maskNameOf(photo.name), bytes: davisPng(await mask(at), photo) });
  }
  return files;
}

/** Things are black on white. COLMAP ignores EXIF rotation, so these are of the stored pixels. */
export async function writeColmapMasks({ photos, mask }: ClipRequest): Promise<NamedBytes[]> {
  const files: NamedBytes[] = [];
  for (const [at, photo] of photos.entries()) {
    const shown = { orientation: 1, ...photo };
    const { labels } = pixelsOf(await mask(at), photo);
    const { width, height } = orientSize(photo, shown.orientation);
    const [origin, right, below] = [
      toShown(shown, 0, 0),
      toShown(shown, 1, 0),
      toShown(shown, 0, 1),
    ].map(([x, y]) => y * photo.width + x);
    const data = new Uint8Array(width * height);
    for (let y = 0; y < height; y++) {
      const start = origin + y * (below - origin);
      for (let x = 0; x < width; x++)
        data[y * width + x] = labels[start + x * (right - origin)] ? 0 : 255;
    }
    const bytes = encode({ width, height, data, channels: 1 }, QUICKLY);
    files.push({ name: `${photo.name}.png`, bytes });
  }
  return files;
}

/** A thing's id is its category, and also the `track_id` that video tools look for. */
export async function writeCoco(request: ClipRequest): Promise<NamedBytes[]> {
  const { name, start, photos, things } = request;
  const annotations: object[] = [];
  for (const [at, photo] of photos.entries()) {
    const stored = await request.mask(at);
    const mask = pixelsOf(stored);
    for (const id of [...labelsIn(stored)].sort((a, b) => a - b)) {
      const rings = id > 0 ? ringsOf({ mask, photo }, id) : [];
      if (rings.length === 0) continue;
      const ids = { id: annotations.length + 1, image_id: start + at + 1, category_id: id };
      annotations.push({ ...ids, track_id: id, ...cocoAnnotation(rings) });
    }
  }
  const images = photos.map(({ name, width, height }, at) => ({
    id: start + at + 1,
    width,
    height,
    file_name: name,
    frame_id: start + at,
  }));
  const categories = things.map(({ id, name }) => ({
    id,
    name: nameOf("fundamental", { label: id, name }),
    supercategory: structureNoun("fundamental"),
  }));
  return [cocoFile(name, { images, annotations, categories })];
}
