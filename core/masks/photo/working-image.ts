/** A photo at the working resolution, in opponent colours. */
import type { Image, Size } from "../../image.ts";

export interface WorkingImage extends Size {
  /** Three for each cell, in grey levels: luma, red − green, and blue − yellow. */
  readonly colours: Float32Array;
  /** Luma, lightly blurred for bilinear sampling. */
  readonly grey: Float32Array;
}

/** Chroma weighs more than luma, which shadows also change. */
const CHROMA_WEIGHT = 1.5;

/** w of the three-tap kernel [w, 1 − 2w, w], whose variance is 2w. */
const LIGHT_BLUR = 0.2;
const BOX_BLUR = 1 / 3;

export function workingImageOf({ width, height, channels, pixels }: Image): WorkingImage {
  const colours = new Float32Array(3 * width * height);
  const grey = new Float32Array(width * height);
  const step = channels === 3 ? 1 : 0;
  for (let cell = 0, at = 0; cell < grey.length; cell++, at += channels) {
    const red = pixels[at];
    const green = pixels[at + step];
    const blue = pixels[at + 2 * step];
    grey[cell] = colours[3 * cell] = 0.3 * red + 0.59 * green + 0.11 * blue;
    colours[3 * cell + 1] = CHROMA_WEIGHT * (red - green);
    colours[3 * cell + 2] = CHROMA_WEIGHT * (blue - 0.5 * (red + green));
  }
  return blurred({ width, height, colours, grey }, LIGHT_BLUR);
}

/** Blurs the image to the detail that it would hold if downscaled by this factor. */
export function blurForScale(image: WorkingImage, downscale: number): WorkingImage {
  let result = image;
  const variance = 2 * LIGHT_BLUR * (downscale * downscale - 1);
  for (let added = 0; added < variance; added += 2 * BOX_BLUR) result = blurred(result, BOX_BLUR);
  return result;
}

export function squaredColourDistance(colours: Float32Array, one: number, other: number): number {
  const luma = colours[3 * one] - colours[3 * other];
  const red = colours[3 * one + 1] - colours[3 * other + 1];
  const blue = colours[3 * one + 2] - colours[3 * other + 2];
  return luma * luma + red * red + blue * blue;
}

function blurred(image: WorkingImage, weight: number): WorkingImage {
  const { width, height, grey } = image;
  const across = blurredAlong(grey, 1, width, weight);
  return { ...image, grey: blurredAlong(across, width, height, weight) };
}

function blurredAlong(
  values: Float32Array,
  step: number,
  length: number,
  weight: number,
): Float32Array {
  const result = new Float32Array(values.length);
  for (let block = 0; block < values.length; block += step * length) {
    const last = block + step * (length - 1);
    for (let at = block; at < last + step; at++) {
      const evidence =
        values[at < block + step ? at : at - step] + values[at < last ? at + step : at];
      result[at] = values[at] + weight * (evidence - 2 * values[at]);
    }
  }
  return result;
}
