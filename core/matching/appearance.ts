/**
 * What two photos show at the ends of their matches tells whether the matches belong to them, in
 * which order, and whether one photo is a negative.
 */
import { pointOf, type View } from "../geometry/views.ts";
import type { Image, Size } from "../image.ts";
import { type PointSet, sampleOfRows, selectRows } from "../points.ts";

/** A photo in greys, perhaps shrunk, and the size that coordinates refer to. */
export interface GreyPhoto {
  readonly image: Image;
  readonly fullSize: Size;
}

/** `unknown`: the matches are too few to tell, or nothing in them moves. */
export type PhotoOrder = "as-given" | "swapped" | "neither" | "unknown";

/** Of nested boxes, in pixels. Their mean greys change little under rotation and a change of view. */
const BOX_RADII = [1, 3, 7, 15];

const MAX_SAMPLES = 2000;

/** In standard errors. Chance exceeds it once in 700 times, and only where the order hardly matters. */
const MIN_PREFERENCE = 3;

/** In standard errors. The right photos of 37 real pairs gave 4 to 89. */
const MIN_AGREEMENT = 2;

/** So many inliers agree with their own photos beyond doubt. Unlabelled rows may all be outliers. */
const MIN_INLIERS = 50;

/** In standard deviations, so that no one match decides. An end that is off its photo has this. */
const MAX_DIFFERENCE = 2;

/** The ends of a negative's matches correlate below this, by at least so many standard errors. */
const NEGATIVE = { correlation: -0.3, standardErrors: 3 };

/** Enough to tell a negative, and few enough to send with a request. */
const POLARITY_SAMPLES = 200;

/** The matches by which to judge `isContrastInverted`: inliers, or any if there are none. */
export function polaritySample(
  matches: PointSet,
  labels: Int32Array,
  most = POLARITY_SAMPLES,
): PointSet {
  const inliers = [...labels.keys()].filter((row) => labels[row] > 0);
  const rows = inliers.length > 0 ? inliers : [...labels.keys()];
  return selectRows(
    matches,
    sampleOfRows(rows.length, most).map((at) => rows[at]),
  );
}

/** Whether what is bright in one photo is dark in the other, as in a film negative. */
export function isContrastInverted(
  photos: readonly [GreyPhoto, GreyPhoto],
  sample: PointSet,
): boolean {
  const rows = [...Array(sample.count).keys()];
  return areOpposite(describe(photos[0], sample, rows, 0), describe(photos[1], sample, rows, 1));
}

function areOpposite(here: Descriptor[], there: Descriptor[]): boolean {
  const products = here.flatMap((one, index) => {
    const other = there[index];
    return one && other ? momentsOf(one.map((value, entry) => value * other[entry])).mean : [];
  });
  const chance = NEGATIVE.standardErrors / Math.sqrt(products.length);
  return momentsOf(products).mean < Math.min(NEGATIVE.correlation, -chance);
}

/**
 * Paired t-tests of how much the two ends of each match differ: in one order of the photos against
 * the other, and in the better order against ends of different matches.
 */
export function photoOrder(
  photos: readonly [GreyPhoto, GreyPhoto],
  matches: PointSet,
  labels: Int32Array,
): PhotoOrder {
  const inliers = [...labels.keys()].filter((row) => labels[row] > 0);
  const hasInliers = inliers.length >= MIN_INLIERS;
  const rows = hasInliers ? inliers : [...labels.keys()];
  const stride = Math.ceil(rows.length / MAX_SAMPLES);
  const sample = rows.filter((_, index) => index % stride === 0);
  const [given, swapped] = [photos, photos.toReversed()].map(([first, second]) => {
    const here = describe(first, matches, sample, 0);
    const shown = describe(second, matches, sample, 1);
    const there = areOpposite(here, shown)
      ? shown.map((one) => one?.map((value) => -value) ?? null)
      : shown;
    const differences = (shift: number): number[] =>
      here.map((one, index) => difference(one, there[(index + shift) % there.length]));
    return { matched: differences(0), unrelated: differences(sample.length >> 1) };
  });
  const preference = tStatistic(swapped.matched, given.matched);
  const better = preference < 0 ? swapped : given;
  const agreement = tStatistic(better.unrelated, better.matched);
  if (hasInliers && agreement < MIN_AGREEMENT) return "neither";
  if (Math.abs(preference) < MIN_PREFERENCE) return "unknown";
  return preference < 0 ? "swapped" : "as-given";
}

/** Null off the photo. */
type Descriptor = number[] | null;

function describe(photo: GreyPhoto, matches: PointSet, rows: number[], view: View): Descriptor[] {
  return standardised(rows.map((row) => descriptorAt(photo, ...pointOf(matches, row, view))));
}

/** The contrast of each box with the next, and the mean grey of the largest. */
function descriptorAt({ image, fullSize }: GreyPhoto, x: number, y: number): Descriptor {
  const { width, height, pixels } = image;
  const column = Math.floor(((x + 0.5) * width) / fullSize.width);
  const row = Math.floor(((y + 0.5) * height) / fullSize.height);
  if (!(column >= 0 && column < width && row >= 0 && row < height)) return null;
  const means = BOX_RADII.map((radius) => {
    const [left, right] = [Math.max(column - radius, 0), Math.min(column + radius, width - 1)];
    const [top, bottom] = [Math.max(row - radius, 0), Math.min(row + radius, height - 1)];
    let sum = 0;
    for (let v = top; v <= bottom; v++)
      for (let u = left; u <= right; u++) sum += pixels[v * width + u];
    return sum / ((right - left + 1) * (bottom - top + 1));
  });
  return means.map((mean, box) => mean - (means.at(box + 1) ?? 0));
}

/** Each entry to mean 0 and deviation 1 over the sample, which undoes a change of exposure. */
function standardised(descriptors: Descriptor[]): Descriptor[] {
  const present = descriptors.filter((one) => one !== null);
  const moments = BOX_RADII.map((_, entry) => momentsOf(present.map((one) => one[entry])));
  return descriptors.map(
    (one) =>
      one?.map((value, entry) => (value - moments[entry].mean) / (moments[entry].deviation || 1)) ??
      null,
  );
}

function difference(first: Descriptor, second: Descriptor): number {
  if (!first || !second) return MAX_DIFFERENCE;
  const each = first.map((value, entry) =>
    Math.min(Math.abs(value - second[entry]), MAX_DIFFERENCE),
  );
  return momentsOf(each).mean;
}

/** Positive if `larger` is indeed the larger on average. */
function tStatistic(larger: number[], smaller: number[]): number {
  const { mean, deviation } = momentsOf(larger.map((value, index) => value - smaller[index]));
  return deviation > 0 ? (mean * Math.sqrt(larger.length - 1)) / deviation : 0;
}

function momentsOf(values: number[]): { mean: number; deviation: number } {
  const average = (all: number[]): number => all.reduce((sum, one) => sum + one, 0) / all.length;
  const mean = average(values);
  return { mean, deviation: Math.sqrt(average(values.map((value) => (value - mean) ** 2))) };
}
