/** The focal length in pixels, from a photo's EXIF. */
import readExif from "exif-reader";
import type { Size } from "../../core/image.ts";

/** Of a frame of 35 mm film, in millimetres. CIPA defines the equivalent focal length by it. */
const FILM_DIAGONAL = Math.hypot(36, 24);
/** By `FocalPlaneResolutionUnit`. */
const MILLIMETRES: Partial<Record<number, number>> = { 2: 25.4, 3: 10, 4: 1, 5: 0.001 };
const INCH = 2;
/** A photo whose aspect ratio differs by more than this share from the recorded one was cropped. */
const ASPECT_TOLERANCE = 0.01;
/** The equivalent is rounded to a millimetre, so the sensor's estimate is preferred within this share of it. */
const AGREEMENT = 0.04;
/** Diagonals in millimetres, from a small phone's to medium format. Any other comes from a stale tag. */
const SENSOR_DIAGONAL = { min: 3, max: 70 };
/**
 * An editor that shrinks a photo and its recorded size leaves the sensor's resolution as it was,
 * which then implies a sensor too small. No camera has so few pixels on one smaller than Four Thirds.
 */
const SHRUNKEN = { pixels: 2.5e6, sensor: 20 };
/** Aspect ratios outside these are cut from the sensor's, while the equivalent is for all of it. */
const WHOLE_SENSOR = { min: 1.3, max: 1.55 };
/** Sensors with a smaller crop factor are 3:2, and the others 4:3. */
const MAX_CROP_FACTOR_OF_3_2 = 1.8;
/** No phone's sensor has a larger crop factor, so an equivalent that implies one includes the zoom. */
const MAX_CROP_FACTOR = 9.5;

type Tags = Partial<Record<string, unknown>>;

/** Undefined if the tags do not give it. `size` may be rotated or scaled from the one that they record. */
export function focalInExif(exif: Uint8Array, size: Size): number | undefined {
  const tags = tagsOf(exif);
  const recorded = {
    width: numberIn(tags, "PixelXDimension"),
    height: numberIn(tags, "PixelYDimension"),
  };
  if (Math.abs(aspectRatioOf(recorded) / aspectRatioOf(size) - 1) > ASPECT_TOLERANCE)
    return undefined;
  const bySensor = focalBySensor(tags, recorded.width && recorded.height ? recorded : size);
  const byFilm = focalByFilm(tags, aspectRatioOf(size));
  const focal = !byFilm || Math.abs(bySensor / byFilm - 1) < AGREEMENT ? bySensor : byFilm;
  return focal > 0 ? focal * Math.hypot(size.width, size.height) : undefined;
}

/** In diagonals of the photo, or NaN. */
function focalBySensor(tags: Tags, { width, height }: Size): number {
  const unit = MILLIMETRES[numberIn(tags, "FocalPlaneResolutionUnit") || INCH] ?? NaN;
  const sensor = (Math.hypot(width, height) * unit) / numberIn(tags, "FocalPlaneXResolution");
  const min = width * height < SHRUNKEN.pixels ? SHRUNKEN.sensor : SENSOR_DIAGONAL.min;
  if (!(sensor >= min && sensor <= SENSOR_DIAGONAL.max)) return NaN;
  return (digitalZoomIn(tags) * numberIn(tags, "FocalLength")) / sensor;
}

/** In diagonals of the photo, or NaN. It survives any resizing. */
function focalByFilm(tags: Tags, aspect: number): number {
  const equivalent = numberIn(tags, "FocalLengthIn35mmFilm");
  const cropFactor = equivalent / numberIn(tags, "FocalLength");
  const includesZoom = tags.Make === "Apple" || cropFactor > MAX_CROP_FACTOR;
  const isWhole = aspect >= WHOLE_SENSOR.min && aspect <= WHOLE_SENSOR.max;
  const sensor = isWhole ? aspect : cropFactor < MAX_CROP_FACTOR_OF_3_2 ? 3 / 2 : 4 / 3;
  // A 16:9 mode keeps the sensor's long side, and a square one its short side.
  const crop = Math.hypot(sensor, 1) / (Math.hypot(aspect, 1) * Math.min(1, sensor / aspect));
  return ((includesZoom ? 1 : digitalZoomIn(tags)) * crop * equivalent) / FILM_DIAGONAL;
}

/** Cameras write 0 or 1 for none. */
function digitalZoomIn(tags: Tags): number {
  return Math.max(1, numberIn(tags, "DigitalZoomRatio") || 1);
}

/** Damaged EXIF has no tags. */
function tagsOf(exif: Uint8Array): Tags {
  try {
    const { Image, Photo } = readExif(Buffer.from(exif.buffer, exif.byteOffset, exif.length));
    return { ...Image, ...Photo };
  } catch {
    return {};
  }
}

/** NaN for a tag that is absent, zero or no number. */
function numberIn(tags: Tags, name: string): number {
  const value = tags[name];
  return typeof value === "number" && value > 0 && value < Infinity ? value : NaN;
}

function aspectRatioOf({ width, height }: Size): number {
  return Math.max(width / height, height / width);
}
