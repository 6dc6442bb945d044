import { toGrey } from "../../core/matching/grey.ts";
import type { NamedBytes } from "../../core/formats/format.ts";
import { storedRegion, toStored, orientSize, flipsOf } from "../../core/orientation.ts";
import type { Image, Region, Size } from "../../core/image.ts";
import { shrinkGrey } from "../../core/kernels/resample-kernel.ts";
import { blamingFile, openPhoto } from "./open-photo.ts";
import { pixelAspectIn } from "./pixel-aspect.ts";
import type { LoadOptions, PhotoSource } from "./source.ts";
import { toEightBits, toneRange } from "./tones.ts";
import { reasonOf, type Vips, type VipsImage, withVips } from "./vips.ts";

/** A codec's own downscaling is coarse, so at least this factor is left to the Lanczos filter. */
const MIN_FILTERED_SHRINK = 1.25;

const LOST_PIXELS = /premature end|bad Huffman code|instead of RST/i;

export interface DecodeOptions {
  /** Shrink the result until neither side is longer than this. Nothing is ever enlarged. */
  readonly longestSide?: number;
  /** Shrink the result until it has no more pixels than this. */
  readonly maxPixels?: number;
  /** Decode only this part, which must lie inside the photo as shown. */
  readonly region?: Region;
  readonly grey?: boolean;
}

/** The size and pixel aspect as shown, and EXIF's orientation and focal length, from the header. */
export async function inspectPhoto(
  file: NamedBytes,
): Promise<Size & { orientation: number; focal?: number; pixelAspect?: number }> {
  const { size, orientation, exif } = await openPhoto(file);
  const focal = exif && (await import("./exif-focal.ts")).focalInExif(exif, size);
  const stored = pixelAspectIn(file.bytes);
  const pixelAspect = stored && (flipsOf(orientation).transposed ? 1 / stored : stored);
  return {
    ...orientSize(size, orientation),
    orientation,
    ...(focal && { focal }),
    ...(pixelAspect && { pixelAspect }),
  };
}

/**
 * The photo as shown. A shrunken image covers exactly the same area as its source: its column x is
 * centred on (x + ½) · source width / image width − ½, and likewise its rows.
 */
export async function decodePhoto(
  file: NamedBytes,
  options: DecodeOptions = {},
): Promise<{ image: Image; fullSize: Size }> {
  const source = await openPhoto(file);
  const fullSize = orientSize(source.size, source.orientation);
  const region = options.region ?? { left: 0, top: 0, ...fullSize };
  checkRegion(region, fullSize);
  const stored = storedRegion({ ...fullSize, orientation: source.orientation }, region);
  const target = shrunkenSize(stored, options);
  const image =
    (options.region ? null : await readWithoutVips(source, target, options.grey)) ??
    (await blamingFile(file.name, () => readRegion(source, stored, target)));
  return { image: options.grey ? toGrey(image) : image, fullSize };
}

/** Runs `use` on the photo as shown, at full size, held once in libvips's memory and nowhere else. */
export async function withPhoto<Result>(
  file: NamedBytes,
  use: (vips: Vips, photo: VipsImage) => Result,
): Promise<Result> {
  const source = await openPhoto(file);
  return blamingFile(file.name, async () => {
    const load = await source.prepare();
    return withVips((vips) => {
      const open = (): VipsImage => load(vips, { shrink: 1, failOn: "error" });
      const stored = open();
      const photo = toEightBits(stored, toneRange(stored, open));
      return use(
        vips,
        source.orientation === 1 ? photo.copyMemory() : applyOrientation(photo, source.orientation),
      );
    }, source.plugin);
  });
}

function checkRegion({ left, top, width, height }: Region, photo: Size): void {
  const isWhole = [left, top, width - 1, height - 1].every((n) => Number.isInteger(n) && n >= 0);
  if (isWhole && left + width <= photo.width && top + height <= photo.height) return;
  throw new RangeError(
    `Expected whole pixels inside ${photo.width} × ${photo.height}, ` +
      `got ${width} × ${height} at ${left}, ${top}`,
  );
}

export function shrunkenSize({ width, height }: Size, options: DecodeOptions): Size {
  const { longestSide = Infinity, maxPixels = Infinity } = options;
  const bySide = Math.min(1, longestSide / Math.max(width, height));
  const byArea = Math.sqrt(maxPixels / (width * height));
  const shrink = (side: number): number =>
    Math.max(1, Math.min(Math.round(side * bySide), Math.floor(side * byArea)));
  return { width: shrink(width), height: shrink(height) };
}

/** Null if libvips is needed, as it is to resize or rotate a colour image. */
async function readWithoutVips(
  source: PhotoSource,
  target: Size,
  grey = false,
): Promise<Image | null> {
  const { size, orientation } = source;
  const isShrunk = target.width < size.width || target.height < size.height;
  const stored = grey || (!isShrunk && orientation === 1) ? await source.decodeAlone?.() : null;
  if (!stored || !grey) return stored ?? null;
  return orientGrey(isShrunk ? shrinkGrey(toGrey(stored), target) : toGrey(stored), orientation);
}

function orientGrey(stored: Image, orientation: number): Image {
  if (orientation === 1) return stored;
  const { width, height } = orientSize(stored, orientation);
  const indexOf = (x: number, y: number): number => {
    const [column, row] = toStored({ width, height, orientation }, x, y);
    return row * stored.width + column;
  };
  const step = indexOf(1, 0) - indexOf(0, 0);
  const pixels = new Uint8Array(width * height);
  for (let y = 0; y < height; y++) {
    const first = indexOf(0, y);
    for (let x = 0; x < width; x++) pixels[y * width + x] = stored.pixels[first + x * step];
  }
  return { width, height, channels: 1, pixels };
}

/** Streams the stored pixels through libvips, so that memory follows the result, not the photo. */
async function readRegion(source: PhotoSource, region: Region, target: Size): Promise<Image> {
  const edges = [region.left, region.top, region.width, region.height];
  // A factor that does not divide every edge would drop part of a pixel and shift the rest.
  const isExact = (factor: number): boolean => edges.every((edge) => edge % factor === 0);
  const maxShrink = region.width / target.width / MIN_FILTERED_SHRINK;
  const shrink = source.shrinks.find((factor) => factor <= maxShrink && isExact(factor)) ?? 1;
  const [left, top, width, height] = edges.map((edge) => edge / shrink);
  const load = await source.prepare();
  const read = (failOn: LoadOptions["failOn"]): Promise<Image> =>
    withVips((vips) => {
      const open = (): VipsImage => load(vips, { shrink, failOn });
      const photo = open();
      const part = toEightBits(photo.crop(left, top, width, height), toneRange(photo, open));
      const shrunken = part.resize(target.width / width, { vscale: target.height / height });
      return toImage(applyOrientation(shrunken, source.orientation));
    }, source.plugin);
  // Most warnings are harmless, such as for a camera's padding, but libjpeg also reports lost data as one.
  return read("warning").catch((fault) => {
    if (LOST_PIXELS.test(reasonOf(fault))) throw fault;
    return read("error");
  });
}

export function applyOrientation(stored: VipsImage, orientation: number): VipsImage {
  if (orientation === 1) return stored;
  const { transposed, across, down } = flipsOf(orientation);
  // Rotation reads rows out of order, which a codec cannot deliver.
  let image = stored.copyMemory();
  if (transposed) image = image.rot90().flipHor();
  if (across) image = image.flipHor();
  return down ? image.flipVer() : image;
}

function toImage(image: VipsImage): Image {
  const pixels = image.writeToMemory() as Uint8Array;
  return { width: image.width, height: image.height, channels: image.bands === 1 ? 1 : 3, pixels };
}
