/** Reads a picture that marks what to ignore: white on black, or anything on a transparent background. */
import { areaOf, type PhotoArea } from "../../../core/geometry/painting.ts";
import { orientSize } from "../../../core/orientation.ts";
import type { Size } from "../../../core/image.ts";
import { InputError } from "../../../core/input-error.ts";
import { readSource, type Source } from "../files/disk.ts";
import { shrunkenSize, applyOrientation } from "../../images/decode.ts";
import { blamingFile, openPhoto } from "../../images/open-photo.ts";
import type { PhotoSource } from "../../images/source.ts";
import { withVips, type VipsImage } from "../../images/vips.ts";

/** A larger mask is shrunk. It stays finer than the photo that is searched by default. */
const MAX_PIXELS = 4_000_000;

/** Values up to this, such as 0 and 1, are labels rather than greys: all but the lowest are ignored. */
const MAX_LABEL = 31;

/** Values within this share of the range from either end are black or white, with a JPEG's noise. */
const END_SHARE = 0.125;

/** Soft edges leave few pixels between the two ends, whereas a photo has more than this share. */
const MAX_MIDTONE_SHARE = 0.25;

/** Its size is the file's own, as shown. */
export interface MaskFile extends Size {
  readonly name: string;
  /** Null if it marks nothing. */
  readonly area: PhotoArea | null;
}

/** `areaOver` then checks it against a photo. */
export async function readMaskFile({ source }: { source: Source }): Promise<MaskFile> {
  const file = await readSource(source);
  const { name } = file;
  const stored = await openPhoto(file);
  const { grid, brightness, opacity } = await blamingFile(name, () => readLevels(stored));
  const [clearest, densest] = rangeOf(opacity ?? []);
  const isCutOut = opacity && (densest === 0 || clearest < densest / 2);
  const cells = markedCells(name, isCutOut ? opacity : brightness);
  if (!cells.includes(0)) {
    throw new InputError(
      `${name} would ignore the whole photo. Make what to ignore white, and the rest black or clear.`,
    );
  }
  return { name, ...orientSize(stored.size, stored.orientation), area: areaOf(grid, cells) };
}

/** The values as stored, of any depth. Any bright colour counts as white. */
async function readLevels(
  source: PhotoSource,
): Promise<{ grid: Size; brightness: Float32Array; opacity: Float32Array | null }> {
  const load = await source.prepare();
  const { size, orientation } = source;
  const { width, height } = shrunkenSize(size, { maxPixels: MAX_PIXELS });
  return withVips((vips) => {
    const stored = load(vips, { shrink: 1, failOn: "error" });
    const plain = stored.interpretation === "cmyk" ? stored.colourspace("srgb") : stored;
    const shrinking = { vscale: height / size.height, kernel: "nearest" } as const;
    const image = applyOrientation(
      plain.resize(width / size.width, shrinking).copyMemory(),
      orientation,
    );
    const valuesOf = (band: VipsImage): Float32Array =>
      band.cast("float").writeToMemory() as Float32Array;
    const colours = (image.bands < 3 ? [0] : [0, 1, 2]).map((band) => image.extractBand(band));
    return {
      grid: { width: image.width, height: image.height },
      brightness: valuesOf(colours.reduce((a, b) => a.maxpair(b))),
      opacity: image.hasAlpha() ? valuesOf(image.extractBand(image.bands - 1)) : null,
    };
  }, source.plugin);
}

function markedCells(name: string, levels: Float32Array): Uint8Array {
  const [least, most] = rangeOf(levels);
  const cells = new Uint8Array(levels.length);
  if (least === most) return cells.fill(Number(most > 0));
  const areLabels = most <= MAX_LABEL && levels.every(Number.isInteger);
  let between = 0;
  levels.forEach((level, cell) => {
    const share = (level - least) / (most - least);
    cells[cell] = Number(areLabels ? share > 0 : share >= 0.5);
    if (!areLabels && share > END_SHARE && share < 1 - END_SHARE) between++;
  });
  if (between <= MAX_MIDTONE_SHARE * levels.length) return cells;
  throw new InputError(
    `${name} is not a mask: it has many shades. Make what to ignore white, and the rest black or clear.`,
  );
}

function rangeOf(values: Iterable<number>): [number, number] {
  let [least, most] = [Infinity, -Infinity];
  for (const value of values) {
    if (value < least) least = value;
    if (value > most) most = value;
  }
  return [least, most];
}
