/** 8-bit pixels as shown (after EXIF rotation), by rows, with channels interleaved: grey or RGB. */
export interface Image {
  readonly width: number;
  readonly height: number;
  readonly channels: 1 | 3;
  readonly pixels: Uint8Array;
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** Whole pixels of the full-size photo. */
export interface Region extends Size {
  readonly left: number;
  readonly top: number;
}

/** A label for each pixel of a photo as shown, by rows; 0 is none. */
export interface PixelLabels extends Size {
  readonly labels: Uint16Array;
}

/** A resized image's sides may each be off by a pixel, and its aspect ratio by this share besides. */
const SHAPE_TOLERANCE = 0.01;

/** Whether `resized` has the aspect ratio of `original`. */
export function haveSameShape(resized: Size, original: Size): boolean {
  const stretch = Math.log((resized.width * original.height) / (resized.height * original.width));
  return Math.abs(stretch) <= SHAPE_TOLERANCE + 1 / resized.width + 1 / resized.height;
}
