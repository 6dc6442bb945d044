/** A shrunken photo in the form that masks are worked on. */
import type { Image, Size } from "../../image.ts";

export interface Picture extends Size {
  /** Three for each cell, in grey levels: lightness, red against green, and blue against yellow. */
  readonly colours: Float32Array;
  /** Lightness, blurred a little so that it can be sampled between cells. */
  readonly grey: Float32Array;
}

/** Hue counts for more than lightness, which a shadow changes too. */
const CHROMA_WEIGHT = 1.5;

/** The weight of each of a cell's two neighbours, in a light and in the strongest blur. */
const LIGHT_BLUR = 0.2;
const BOX_BLUR = 1 / 3;

export function pictureOf({ width, height, channels, pixels }: Image): Picture {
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

/** The picture with only the detail that a photo from `zoom` times as far would hold. */
export function seenFromAfar(picture: Picture, zoom: number): Picture {
  let result = picture;
  const variance = 2 * LIGHT_BLUR * (zoom * zoom - 1);
  for (let added = 0; added < variance; added += 2 * BOX_BLUR) result = blurred(result, BOX_BLUR);
  return result;
}

export function squaredColourDistance(colours: Float32Array, one: number, other: number): number {
  const light = colours[3 * one] - colours[3 * other];
  const red = colours[3 * one + 1] - colours[3 * other + 1];
  const blue = colours[3 * one + 2] - colours[3 * other + 2];
  return light * light + red * red + blue * blue;
}

function blurred(picture: Picture, weight: number): Picture {
  const { width, height, grey } = picture;
  const across = blurredAlong(grey, 1, width, weight);
  return { ...picture, grey: blurredAlong(across, width, height, weight) };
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
      const sides = values[at < block + step ? at : at - step] + values[at < last ? at + step : at];
      result[at] = values[at] + weight * (sides - 2 * values[at]);
    }
  }
  return result;
}
