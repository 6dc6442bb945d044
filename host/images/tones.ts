/** Converts any colour space and bit depth to 8-bit grey or RGB. */
import type { VipsImage } from "./vips.ts";

/** The value of white in each format that is deeper than 8 bits. Others have no usual one. */
const WHITES: Partial<Record<string, number>> = { ushort: 65535, float: 1, double: 1 };

/**
 * A high-bit-depth photo that uses less than this share of its range is stretched to fill it. Cameras store
 * 10 to 14 bits in 16, and such a photo would otherwise be nearly black.
 */
const MIN_RANGE_SHARE = 0.26;

/** The range of a high-bit-depth photo is measured on a grid of at most this many pixels a side. */
const SAMPLED_SIDE = 400;

/** The share of the distinct values, at each end, that does not count towards their main span. */
const TAIL_SHARE = 0.05;

const DIRECT_SPACES = ["b-w", "grey16", "srgb", "rgb", "rgb16", "scrgb", "multiband"];

interface ToneRange {
  readonly black: number;
  readonly white: number;
}

function colourBands(image: VipsImage): VipsImage {
  return image.extractBand(0, { n: image.bands < 3 ? 1 : 3 });
}

/** The values to show as black and white. Above 8 bits, the pixels are read through `loadAgain`. */
export function toneRange(image: VipsImage, loadAgain: () => VipsImage): ToneRange {
  if (!DIRECT_SPACES.includes(image.interpretation)) return { black: 0, white: 255 };
  const declared = image.getTypeof("ppm-max-value") ? image.getDouble("ppm-max-value") : undefined;
  if (image.format === "uchar") return { black: 0, white: declared ?? 255 };
  const usualWhite = declared ?? WHITES[image.format] ?? 0;
  const [min, max] = robustRange(colourBands(loadAgain()));
  const isUsual = min >= 0 && max <= usualWhite && max - min >= MIN_RANGE_SHARE * usualWhite;
  return isUsual || min === max ? { black: 0, white: usualWhite || 1 } : { black: min, white: max };
}

/**
 * The least and greatest values, leaving out those that lie further from the main span than it is
 * long: dead and hot pixels, and the fill of a margin or of "no data". Each distinct value counts
 * once, so a fill is an outlier however much of the photo it covers.
 */
function robustRange(image: VipsImage): [number, number] {
  const [across, down] = [image.width, image.height].map((side) => Math.ceil(side / SAMPLED_SIDE));
  const samples = image.subsample(across, down).cast("double").writeToMemory() as Float64Array;
  const values = samples
    .filter(Number.isFinite)
    .sort()
    .filter((value, i, all) => value !== all[i - 1]);
  if (values.length === 0) return [0, 0];
  const tail = Math.floor(TAIL_SHARE * values.length);
  const [low, high] = [values[tail], values[values.length - 1 - tail]];
  const near = values.filter((value) => value >= 2 * low - high && value <= 2 * high - low);
  return [near[0], near[near.length - 1]];
}

/** Transparent parts show as white. */
export function toEightBits(stored: VipsImage, { black, white }: ToneRange): VipsImage {
  const image = DIRECT_SPACES.includes(stored.interpretation) ? stored : stored.colourspace("srgb");
  let colours = colourBands(image);
  if (black !== 0 || white !== 255) {
    const gain = 255 / (white - black);
    colours = colours.linear(gain, 0.5 - gain * black, { uchar: true });
  }
  colours = colours.copy({ interpretation: colours.bands === 1 ? "b-w" : "srgb" });
  if (!image.hasAlpha()) return colours;
  const opaque = WHITES[image.format] ?? 255;
  const alpha = image.extractBand(colours.bands).linear(255 / opaque, 0.5, { uchar: true });
  return colours.bandjoin(alpha).flatten({ background: 255 });
}
