/**
 * Reads the labels out of a mask that another program made: indices in a palette or in greys, as
 * VOC, DAVIS and labelme save them; colours, as CVAT does; or paint on a transparent layer.
 */
import type { PixelLabels, Size } from "../image.ts";
import { InputError } from "../input-error.ts";
import { channelsOf, type Classes, classesOf, type ValueImage } from "./pixel-classes.ts";

/** The label of pixels that the mask leaves undecided, such as the border of VOC's objects. */
export const VOID = 0xffff;

/** Label 0 is the background. The others count from 1, in the order of their values. */
export interface LabelMask extends PixelLabels {
  /**
   * By label, what the file has there: an index or a grey level, or a colour as `#rrggbb`. Null for
   * a background that is transparent or absent, and for a cut-out of many shades.
   */
  readonly values: readonly (number | string | null)[];
}

/** A mask's samples as shown, by rows. */
export interface MaskSamples extends ValueImage {
  readonly alpha: Float32Array | null;
  /** Set for a palette whose first entry is black or transparent, as that of a label map is. */
  readonly indices: Float32Array | null;
}

/** Void is 255 beside indices up to this. Beside brighter greys, 255 is a class like them. */
const MAX_GREY_INDEX = 63;

const [WHITE, VOC_VOID_COLOUR] = [255, 0xe0e0c0];

/** What matplotlib's `imsave` makes of 0. */
const VIRIDIS_ZERO = 0x440154;

/** Levels within which a colour passes for black or white. */
const TOLERANCE = 32;

/** A colour is the background if it is the largest and has this share of the image's border. */
const MIN_BORDER_SHARE = { white: 0.5, other: 0.75 };

/** A smaller transparent part of a mask that has black or white too is a margin, left by a shift. */
const MAX_MARGIN_SHARE = 0.1;

const ADVICE = "Make the background black or transparent, and the rest white or in flat colours.";

/** Throws an `InputError` if the image is no mask, or if its background is ambiguous. */
export function labelsOfMask(name: string, samples: MaskSamples): LabelMask {
  const { width, height, indices } = samples;
  const indexed = indices && classesOf({ width, height, values: indices, isColour: false });
  if (indexed?.isExact) {
    const hasVoid = indexed.values.some((index) => index > 0 && index < WHITE);
    return numbered(
      { width, height, isColour: false },
      indexed,
      indexed.values.indexOf(0),
      hasVoid ? WHITE : NaN,
    );
  }
  const values = withoutTransparent(samples);
  const classes = classesOf({ ...samples, values });
  const clearCount = values.reduce((count, value) => count + Number(Number.isNaN(value)), 0);
  if (!classes && clearCount === 0) {
    throw new InputError(`${name} is not a mask: it has many shades. ${ADVICE}`);
  }
  if (!classes) {
    const labels = Uint16Array.from(values, (value) => Number(!Number.isNaN(value)));
    return { width, height, labels, values: [null, null] };
  }
  const background = backgroundOf(samples, classes, clearCount);
  if (background === null) {
    throw new InputError(`${name} does not show which of its colours is the background. ${ADVICE}`);
  }
  return numbered(samples, classes, background, voidValueOf(samples, classes));
}

/** NaN where a pixel is under half as opaque as the most opaque one. */
function withoutTransparent({ values, alpha }: MaskSamples): Float32Array {
  if (!alpha) return values;
  const half = alpha.reduce((most, one) => Math.max(most, one), 0) / 2;
  return values.map((value, at) => (alpha[at] > 0 && alpha[at] >= half ? value : NaN));
}

/** The background's class; −1 if only transparent pixels are background; null if it is ambiguous. */
function backgroundOf(image: ValueImage, classes: Classes, clearCount: number): number | null {
  const { values, areas } = classes;
  const levels = values.map((value) => (image.isColour ? channelsOf(value) : [value]));
  const brightness = levels.map((channels) => Math.max(...channels));
  const darkest = brightness.includes(0)
    ? brightness.indexOf(0)
    : brightness.indexOf(brightness.reduce((a, b) => Math.min(a, b), Infinity));
  const white = levels.findIndex((all) => all.every((one) => Math.abs(one - WHITE) <= TOLERANCE));
  const isBlack = image.isColour
    ? brightness[darkest] <= TOLERANCE
    : brightness[darkest] <= MAX_GREY_INDEX || white < 0;

  if (clearCount > 0) {
    if (values.length < 2 || (!isBlack && white < 0)) return -1;
    if (clearCount > MAX_MARGIN_SHARE * image.values.length) {
      return brightness[darkest] === 0 && areas[darkest] > clearCount ? null : -1;
    }
  }
  if (values.length === 1) return values[0] === 0 ? 0 : -1;
  const border = borderShares(image, classes);
  const isOnWhite = white >= 0 && border[white] > MIN_BORDER_SHARE.white;
  if (isBlack) return image.isColour && values.length > 2 && isOnWhite ? null : darkest;
  if (isOnWhite) return white;
  if (values.includes(VIRIDIS_ZERO)) return values.indexOf(VIRIDIS_ZERO);
  const largest = areas.indexOf(areas.reduce((a, b) => Math.max(a, b)));
  return border[largest] >= MIN_BORDER_SHARE.other ? largest : null;
}

/** Each class's share of the opaque pixels on the image's border. */
function borderShares({ width, height }: Size, { values, ofPixel }: Classes): number[] {
  const border = [
    ...Array.from({ length: width }, (_, x) => [x, (height - 1) * width + x]),
    ...Array.from({ length: height }, (_, y) => [y * width, y * width + width - 1]),
  ].flatMap((ends) => ends.map((at) => ofPixel[at]).filter((index) => index >= 0));
  const shares = values.map(() => 0);
  for (const index of border) shares[index] += 1 / border.length;
  return shares;
}

function voidValueOf({ isColour }: ValueImage, { values }: Classes): number {
  if (isColour) return values.includes(0) && values.length > 2 ? VOC_VOID_COLOUR : NaN;
  const others = values.filter((value) => value !== 0 && value !== WHITE);
  const areIndices = values.length > 2 && others.every((value) => value <= MAX_GREY_INDEX);
  return areIndices ? WHITE : NaN;
}

function numbered(
  { width, height, isColour }: Omit<ValueImage, "values">,
  { values: stored, ofPixel }: Classes,
  background: number,
  voidValue: number,
): LabelMask {
  const shown = (value: number): number | string =>
    isColour ? `#${value.toString(16).padStart(6, "0")}` : value;
  const values = [background < 0 ? null : shown(stored[background])];
  const labelOf = stored.map((value, index) =>
    index === background ? 0 : value === voidValue ? VOID : values.push(shown(value)) - 1,
  );
  const labels = new Uint16Array(ofPixel.length).map((_, at) =>
    ofPixel[at] < 0 ? 0 : labelOf[ofPixel[at]],
  );
  return { width, height, labels, values };
}
