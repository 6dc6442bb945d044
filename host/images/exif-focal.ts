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

/** Undefined if the tags do not give it. `size` may be rotated or scaled from the one that they record. */
export function focalInExif(exif: Uint8Array, size: Size): number | undefined {
  const tag = tagsOf(exif);
  const recorded = { width: tag("PixelXDimension"), height: tag("PixelYDimension") };
  if (Math.abs(aspectRatioOf(recorded) / aspectRatioOf(size) - 1) > ASPECT_TOLERANCE)
    return undefined;
  const diagonal = Math.hypot(size.width, size.height);

  const unit = MILLIMETRES[tag("FocalPlaneResolutionUnit") || INCH] ?? NaN;
  const pixels = Math.hypot(recorded.width, recorded.height) || diagonal;
  const sensor = (pixels * unit) / tag("FocalPlaneXResolution");
  const isSensor = sensor >= SENSOR_DIAGONAL.min && sensor <= SENSOR_DIAGONAL.max;
  const bySensor = isSensor ? (diagonal * tag("FocalLength")) / sensor : NaN;
  // It survives a program that resizes the photo and its recorded size, but not the resolution.
  const byFilm = (diagonal * tag("FocalLengthIn35mmFilm")) / FILM_DIAGONAL;
  const focal = !byFilm || Math.abs(bySensor / byFilm - 1) < AGREEMENT ? bySensor : byFilm;
  return focal > 0 ? focal : undefined;
}

/** Gives NaN for a tag that is absent, zero or no number. Damaged EXIF has no tags. */
function tagsOf(exif: Uint8Array): (name: string) => number {
  let tags: Record<string, unknown>;
  try {
    const { Image, Photo } = readExif(Buffer.from(exif.buffer, exif.byteOffset, exif.length));
    tags = { ...Image, ...Photo };
  } catch {
    tags = {};
  }
  return (name) => {
    const value = tags[name];
    return typeof value === "number" && value > 0 && value < Infinity ? value : NaN;
  };
}

function aspectRatioOf({ width, height }: Size): number {
  return Math.max(width / height, height / width);
}
