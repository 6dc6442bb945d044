import { InputError } from "./input-error.ts";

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

/** The same size, or one of its shape with about this many pixels if that is smaller. */
export function withinPixels({ width, height }: Size, most: number): Size {
  const scale = Math.min(1, Math.sqrt(most / (width * height)));
  return { width: Math.ceil(scale * width), height: Math.ceil(scale * height) };
}

export function cropOf(image: Image, { left, top, width, height }: Region): Image {
  const { channels } = image;
  const pixels = new Uint8Array(width * height * channels);
  for (let y = 0; y < height; y++) {
    const from = ((top + y) * image.width + left) * channels;
    pixels.set(image.pixels.subarray(from, from + width * channels), y * width * channels);
  }
  return { width, height, channels, pixels };
}

/** A resized image's sides may each be off by a pixel, and its aspect ratio by this share besides. */
const SHAPE_TOLERANCE = 0.01;

/** Whether `resized` has the aspect ratio of `original`. */
export function haveSameShape(resized: Size, original: Size): boolean {
  const stretch = Math.log((resized.width * original.height) / (resized.height * original.width));
  return Math.abs(stretch) <= SHAPE_TOLERANCE + 1 / resized.width + 1 / resized.height;
}

/** A mask's resolution may differ from its photo's, but not its aspect ratio. */
export function checkMaskShape(
  mask: Size & { name: string },
  photo: Size & { name: string },
): void {
  if (haveSameShape(mask, photo)) return;
  throw new InputError(
    `The mask ${mask.name} is ${mask.width} × ${mask.height}, but ${photo.name} is ` +
      `${photo.width} × ${photo.height} as shown. Give it a mask of that shape.`,
  );
}
