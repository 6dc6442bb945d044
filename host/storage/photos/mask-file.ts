/** Reads a mask file: as labels, or as an area to ignore. */
import { crc32 } from "node:zlib";
import type { NamedBytes } from "../../../core/formats/format.ts";
import { areaOf, type PhotoArea } from "../../../core/geometry/painting.ts";
import type { Size } from "../../../core/image.ts";
import { InputError } from "../../../core/input-error.ts";
import { type LabelMask, labelsOfMask, type MaskSamples } from "../../../core/masks/label-image.ts";
import { orientSize } from "../../../core/orientation.ts";
import { applyOrientation, shrunkenSize } from "../../images/decode.ts";
import { blamingFile, openPhoto } from "../../images/open-photo.ts";
import { photoTypeOf } from "../../images/photo-types.ts";
import type { PhotoSource } from "../../images/source.ts";
import { withVips } from "../../images/vips.ts";
import { readSource, type Source } from "../files/disk.ts";

/** A larger mask is shrunk. It stays finer than the photo that is searched by default. */
const MAX_PIXELS = 4_000_000;

/** To ignore more leaves nothing to match. */
const MAX_IGNORED_SHARE = 0.99;

/** Its size is the file's own, as shown. */
export interface MaskFile extends Size {
  readonly name: string;
  /** Null if it marks nothing. */
  readonly area: PhotoArea | null;
}

/** All but the background is the area. `areaOver` then checks it against a photo. */
export async function readMaskFile({ source }: { source: Source }): Promise<MaskFile> {
  const file = await readSource(source);
  const { name } = file;
  const { mask, fullSize } = await readLabelMask(file);
  const ignored = mask.labels.reduce((count, label) => count + Math.sign(label), 0);
  if (ignored > MAX_IGNORED_SHARE * mask.labels.length) {
    throw new InputError(
      `${name} would ignore the whole photo. Make what to ignore white, and the rest black or transparent.`,
    );
  }
  return { name, ...fullSize, area: areaOf(mask, mask.labels) };
}

/** The mask as shown, shrunk to `maxPixels` if it has more, and the file's own size. */
export async function readLabelMask(
  file: NamedBytes,
  maxPixels = MAX_PIXELS,
): Promise<{ mask: LabelMask; fullSize: Size }> {
  const source = await openPhoto(file);
  const samples = await blamingFile(file.name, async () => {
    const indexed = withIndicesAsGreys(file.bytes);
    const indices =
      indexed && (await samplesOf(await openPhoto({ ...file, bytes: indexed }), maxPixels));
    return { ...(await samplesOf(source, maxPixels)), indices: indices?.values ?? null };
  });
  const fullSize = orientSize(source.size, source.orientation);
  return { mask: labelsOfMask(file.name, samples), fullSize };
}

/** Whole greys keep their values at any depth, also where they are stored as RGB. */
async function samplesOf(
  source: PhotoSource,
  maxPixels: number,
): Promise<Omit<MaskSamples, "indices">> {
  const load = await source.prepare();
  const { size, orientation } = source;
  const { width, height } = shrunkenSize(size, { maxPixels });
  return withVips((vips) => {
    const stored = load(vips, { shrink: 1, failOn: "error" });
    const plain = stored.interpretation === "cmyk" ? stored.colourspace("srgb") : stored;
    const shrinking = { vscale: height / size.height, kernel: "nearest" } as const;
    const image = applyOrientation(
      plain.resize(width / size.width, shrinking).copyMemory(),
      orientation,
    );
    const band = (index: number): Float32Array =>
      (image.extractBand(index).cast("float").writeToMemory() as Float32Array).map(
        (value) => value || 0,
      );
    const grid = { width: image.width, height: image.height };
    const alpha = image.hasAlpha() ? band(image.bands - 1) : null;
    const red = band(0);
    const [green, blue] = image.bands < 3 ? [red, red] : [band(1), band(2)];
    const isColour = red.some((value, at) => value !== green[at] || value !== blue[at]);
    const areWhole = red.every(Number.isInteger);
    if (!isColour && areWhole) return { ...grid, alpha, isColour, values: red };
    const top = image.extractBand(0, { n: isColour ? 3 : 1 }).max();
    const gain = top > 255 || image.format === "float" ? 255 / top : 1;
    const level = (value: number): number => Math.max(Math.round(gain * value), 0);
    if (!isColour) return { ...grid, alpha, isColour, values: red.map(level) };
    const values = red.map((r, at) => (level(r) << 16) | (level(green[at]) << 8) | level(blue[at]));
    return { ...grid, alpha, isColour, values };
  }, source.plugin);
}

/**
 * A copy of a PNG in which each palette entry is the grey of its index, since libvips gives only
 * colours. Null unless entry 0 is the background: the transparent entry, or else black.
 */
function withIndicesAsGreys(bytes: Uint8Array): Uint8Array | null {
  const [COLOUR_TYPE_AT, INDEXED, FIRST_CHUNK_AT] = [25, 3, 8];
  if (photoTypeOf(bytes) !== "PNG" || bytes[COLOUR_TYPE_AT] !== INDEXED) return null;
  const copy = Buffer.from(bytes);
  let isBackground = false;
  for (let at = FIRST_CHUNK_AT; at + 8 <= copy.length;) {
    const [type, end] = [copy.toString("latin1", at + 4, at + 8), at + 8 + copy.readUInt32BE(at)];
    if (type === "IDAT" || end + 4 > copy.length) break;
    const data = copy.subarray(at + 8, end);
    if (type === "tRNS" && data.includes(0)) isBackground = data.lastIndexOf(0) === 0;
    if (type === "PLTE") {
      isBackground = data.subarray(0, 3).every((level) => level === 0);
      data.forEach((_, place) => (data[place] = Math.floor(place / 3)));
      copy.writeUInt32BE(crc32(copy.subarray(at + 4, end)), end);
    }
    at = end + 4;
  }
  return isBackground ? copy : null;
}
