/**
 * Finds the few values that a mask was painted with, and gives each pixel one of them. Antialiasing,
 * feathering and JPEG add other values along the edges.
 */
import type { Size } from "../image.ts";

export interface ValueImage extends Size {
  /** By rows: greys of any depth, or colours as 0xrrggbb. NaN is no pixel. */
  readonly values: Float32Array;
  readonly isColour: boolean;
}

export interface Classes {
  /** Rising. */
  readonly values: readonly number[];
  /** In pixels. */
  readonly areas: readonly number[];
  /** Each pixel's index in `values`, or −1. */
  readonly ofPixel: Int32Array;
  /** Whether every value of the image is a class. */
  readonly isExact: boolean;
}

interface Shade {
  readonly value: number;
  count: number;
  /** Its pixels whose eight neighbours have the same value. */
  interior: number;
  flat: number;
}

type Colour = readonly number[];

/** An image with more distinct values is a photo. It also keeps labels within 16 bits. */
const MAX_SHADES = 65_000;

/** Whole numbers up to this are indices however thin their regions are, with or without a void 255. */
const MAX_SMALL_INDEX = 31;

/** No photo or ramp has so few shades. */
const FEW = 8;

/** Distances between colours are the largest difference of a channel, in levels of 255. */
const NOISE = 24;

/** A colour this far from every blend of the classes is a class too thin to have an interior. */
const MIN_THIN_DISTANCE = 112;

/** A pixel is flat if the pixels two away differ by no more than this, as inside a JPEG's regions. */
const FLAT = 8;

/**
 * A class has this many flat pixels within `FLAT` of its colour, and they are this share of all
 * pixels within `NOISE`. A level of a ramp has a third.
 */
const PEAK = { pixels: 16, share: 0.5 };

/** An interior of this share of the image makes a class even within the noise of another. */
const LARGE = { share: 0.02, minDistance: 4 };

const [MAX_TRIED_PEAKS, MAX_THIN_CLASSES] = [128, 4];

/** Soft edges leave few pixels further than this share of the contrast from a class; a photo, more. */
const [NEAR_SHARE, MAX_FAR_SHARE] = [0.125, 0.25];

/** Pixels. An edge blends the classes that have an interior this near. */
const EDGE_RADIUS = 3;

export function channelsOf(colour: number): Colour {
  return [colour >> 16, (colour >> 8) & 255, colour & 255];
}

/** Null if the image has many shades, as a photo has. */
export function classesOf(image: ValueImage): Classes | null {
  const shades = shadesOf(image);
  if (!shades) return null;
  const top = shades.reduce((most, { value }) => Math.max(most, value), 0);
  const gain = top <= 1 || top > 255 ? 255 / (top || 1) : 1;
  const colourOf = (value: number): Colour => (image.isColour ? channelsOf(value) : [gain * value]);
  const isExact = hasHardEdges(image, shades);
  const values = isExact ? shades.map(({ value }) => value) : paintOf(shades, colourOf);
  if (!values) return null;
  values.sort((a, b) => a - b);

  const colours = values.map(colourOf);
  const classOf = new Map(
    isExact
      ? values.map((value, index) => [value, index])
      : shades.map(({ value }) => [value, nearest(colourOf(value), colours)]),
  );
  const byColour = new Int32Array(image.values.length).map(
    (_, at) => classOf.get(image.values[at]) ?? -1,
  );
  const ofPixel =
    isExact || values.length < 3
      ? byColour
      : withBlendsResolved(image, byColour, (at, among) => {
          const candidates = among.map((index) => colours[index]);
          return among[nearest(colourOf(image.values[at]), candidates)];
        });
  const areas = values.map(() => 0);
  for (const index of ofPixel) if (index >= 0) areas[index]++;
  return { values, areas, ofPixel, isExact };
}

function shadesOf(image: ValueImage): Shade[] | null {
  const shades = new Map<number, Shade>();
  const around = [-2, 2, -2 * image.width, 2 * image.width];
  let shade: Shade | undefined;
  for (let at = 0; at < image.values.length; at++) {
    const value = image.values[at];
    if (Number.isNaN(value)) continue;
    if (shade?.value !== value) {
      shade = shades.get(value) ?? { value, count: 0, interior: 0, flat: 0 };
      if (shades.set(value, shade).size > MAX_SHADES) return null;
    }
    shade.count++;
    const isInside = isInterior(image, image.values, at);
    if (isInside) shade.interior++;
    if (isInside || around.every((step) => stepOf(image, at, at + step) <= FLAT)) shade.flat++;
  }
  return [...shades.values()];
}

/** The distance between two pixels. NaN if one is missing. */
function stepOf({ values, isColour }: ValueImage, at: number, other: number): number {
  const [a, b] = [values[at], values[other]];
  const difference = Math.abs(a - b);
  return isColour && difference > 0 ? distance(channelsOf(a), channelsOf(b)) : difference;
}

function isInterior({ width }: Size, values: ArrayLike<number>, at: number): boolean {
  const x = at % width;
  if (x === 0 || x === width - 1 || at < width || at + width >= values.length) return false;
  const value = values[at];
  for (let row = at - width; row <= at + width; row += width) {
    if (values[row - 1] !== value || values[row] !== value || values[row + 1] !== value)
      return false;
  }
  return true;
}

/** Whether most values have an interior, and are not the levels of a photo or a feathered edge. */
function hasHardEdges(image: ValueImage, shades: readonly Shade[]): boolean {
  const { width, values, isColour } = image;
  const isSmallIndex = ({ value }: Shade): boolean =>
    Number.isInteger(value) && (value <= MAX_SMALL_INDEX || value === 255);
  const thin = shades.filter(({ interior }) => interior === 0).length;
  // A JPEG of black and white can have those values too, but then most of them are thin.
  if (shades.length <= 2 || (!isColour && shades.every(isSmallIndex) && thin < FEW)) return true;
  if (2 * thin >= shades.length) return false;
  if (shades.length <= FEW) return true;
  const isPosterised = shades.reduce((sum, it) => sum + 2 * it.interior - it.count, 0) < 0;
  if (isPosterised) return false;
  if (!isColour && shades.every(isSmallIndex)) return true;
  return values.some(
    (_, at) => stepOf(image, at, at + 1) > NOISE || stepOf(image, at, at + width) > NOISE,
  );
}

/** The values that an image with soft edges was painted with. Null if they explain too little of it. */
function paintOf(shades: readonly Shade[], colourOf: (value: number) => Colour): number[] | null {
  const all = shades
    .map((shade) => ({ ...shade, colour: colourOf(shade.value) }))
    .sort((a, b) => b.flat - a.flat || b.count - a.count);
  const countOf = (some: readonly Shade[]): number => some.reduce((sum, it) => sum + it.count, 0);
  const total = countOf(all);
  const paint = [all[0]];
  const colours = (): Colour[] => paint.map(({ colour }) => colour);
  const gapTo = (colour: Colour): number =>
    paint.reduce((least, other) => Math.min(least, distance(colour, other.colour)), Infinity);

  const isPeak = (colour: Colour): boolean => {
    const near = all.filter((it) => distance(it.colour, colour) <= NOISE);
    const core = near.filter((it) => distance(it.colour, colour) <= FLAT);
    const flat = core.reduce((sum, it) => sum + it.flat, 0);
    return flat >= Math.max(PEAK.pixels, PEAK.share * countOf(near));
  };
  let tried = 0;
  for (const shade of all.filter(({ flat }) => flat > 0)) {
    const gap = gapTo(shade.colour);
    const isLarge = shade.interior >= LARGE.share * total && gap > LARGE.minDistance;
    if (isLarge || (gap > NOISE && tried++ < MAX_TRIED_PEAKS && isPeak(shade.colour))) {
      paint.push(shade);
    }
  }
  for (let added = 0; added < MAX_THIN_CLASSES; added++) {
    const known = colours();
    const gaps = all.map(({ colour }) => distanceToBlends(colour, known));
    const unexplained = countOf(all.filter((_, at) => gaps[at] > MIN_THIN_DISTANCE));
    if (paint.length > 1 && unexplained < PEAK.pixels) break;
    paint.push(all[gaps.indexOf(gaps.reduce((a, b) => Math.max(a, b)))]);
  }
  const contrast = Math.max(...colours().map((colour) => distance(colour, paint[0].colour)));
  const far = countOf(all.filter(({ colour }) => gapTo(colour) > NEAR_SHARE * contrast));
  return far > MAX_FAR_SHARE * total ? null : paint.map(({ value }) => value);
}

/** To the line segments from the nearest of the colours to each of them. */
function distanceToBlends(colour: Colour, colours: readonly Colour[]): number {
  const start = colours[nearest(colour, colours)];
  return colours.reduce((least, end) => {
    const along = (point: Colour): number =>
      point.reduce((sum, level, i) => sum + (level - start[i]) * (end[i] - start[i]), 0);
    const share = Math.min(Math.max(along(colour) / (along(end) || 1), 0), 1);
    const blend = start.map((level, i) => level + share * (end[i] - level));
    return Math.min(least, distance(colour, blend));
  }, Infinity);
}

/** A blend of two classes may have the colour of a third, so an edge chooses among those beside it. */
function withBlendsResolved(
  size: Size,
  classes: Int32Array,
  choose: (at: number, among: number[]) => number,
): Int32Array {
  const { width, height } = size;
  const interior = classes.map((index, at) => (isInterior(size, classes, at) ? index : -1));
  return classes.map((index, at) => {
    if (index < 0 || interior[at] >= 0) return index;
    const [x, y] = [at % width, Math.floor(at / width)];
    const among: number[] = [];
    for (let v = Math.max(y - EDGE_RADIUS, 0); v <= Math.min(y + EDGE_RADIUS, height - 1); v++) {
      for (let u = Math.max(x - EDGE_RADIUS, 0); u <= Math.min(x + EDGE_RADIUS, width - 1); u++) {
        const other = interior[v * width + u];
        if (other >= 0 && !among.includes(other)) among.push(other);
      }
    }
    return among.length < 2 ? index : choose(at, among);
  });
}

function distance(a: Colour, b: Colour): number {
  return a.reduce((most, level, i) => Math.max(most, Math.abs(level - b[i])), 0);
}

function nearest(colour: Colour, colours: readonly Colour[]): number {
  const distances = colours.map((other) => distance(colour, other));
  return distances.indexOf(Math.min(...distances));
}
