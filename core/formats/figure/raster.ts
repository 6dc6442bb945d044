import type { Shape } from "../../document/palette.ts";
import type { Image, Region } from "../../image.ts";

export type Rgb = readonly number[];

/** How far a point is outside a shape, in pixels; negative inside it. */
export type SignedDistance = (x: number, y: number) => number;

export function parseColour(hex: string): Rgb {
  return [1, 3, 5].map((start) => parseInt(hex.slice(start, start + 2), 16));
}

/** An RGB image to paint on. Pixel (i, j) is the square from (i, j) to (i + 1, j + 1). */
export class Raster implements Image {
  readonly channels = 3;
  readonly pixels: Uint8Array;

  /** It starts white. */
  constructor(
    readonly width: number,
    readonly height: number,
  ) {
    this.pixels = new Uint8Array(width * height * this.channels).fill(255);
  }

  /** Stretches an image over a region, bilinearly. */
  drawImage(image: Image, region: Region): void {
    const { channels, pixels } = image;
    const columns = samplesAlong(image.width, region.width);
    samplesAlong(image.height, region.height).forEach((row, y) => {
      const [upper, lower] = [row.before * image.width, row.after * image.width];
      let to = ((region.top + y) * this.width + region.left) * this.channels;
      for (const { before, after, share } of columns) {
        for (let channel = 0; channel < this.channels; channel++) {
          const at = channel % channels;
          const above = mix(
            pixels[(upper + before) * channels + at],
            pixels[(upper + after) * channels + at],
            share,
          );
          const below = mix(
            pixels[(lower + before) * channels + at],
            pixels[(lower + after) * channels + at],
            share,
          );
          this.pixels[to++] = Math.round(mix(above, below, row.share));
        }
      }
    });
  }

  /** Paints the part of a shape that lies in a region, with smooth edges. */
  fill(region: Region, distance: SignedDistance, colour: Rgb): void {
    const right = Math.min(this.width, region.left + region.width);
    const bottom = Math.min(this.height, region.top + region.height);
    for (let y = Math.max(0, region.top); y < bottom; y++) {
      for (let x = Math.max(0, region.left); x < right; x++) {
        const cover = Math.min(1, 0.5 - distance(x + 0.5, y + 0.5));
        for (let channel = 0; cover > 0 && channel < this.channels; channel++) {
          const at = (y * this.width + x) * this.channels + channel;
          this.pixels[at] = Math.round(mix(this.pixels[at], colour[channel], cover));
        }
      }
    }
  }
}

function mix(from: number, to: number, share: number): number {
  return from + (to - from) * share;
}

/** For each pixel of the target, the two source pixels that its centre lies between. */
function samplesAlong(
  source: number,
  target: number,
): { before: number; after: number; share: number }[] {
  return Array.from({ length: target }, (_, index) => {
    const place = Math.max(0, ((index + 0.5) * source) / target - 0.5);
    const before = Math.floor(place);
    return { before, after: Math.min(before + 1, source - 1), share: place - before };
  });
}

/** Samples to a pixel in the table that stands for a marker. */
const TABLE_DENSITY = 6;

/** The distance to a shape of this radius round the origin, from a table that goes out to `reach`. */
export function tabulateShape(shape: Shape, radius: number, reach: number): SignedDistance {
  const middle = Math.ceil(reach * TABLE_DENSITY);
  const side = 2 * middle + 1;
  const unit = TABLE_DENSITY * radius;
  const table = new Float32Array(side * side).map(
    (_, at) =>
      radius *
      distanceToPolygon(
        shape,
        ((at % side) - middle) / unit,
        (Math.floor(at / side) - middle) / unit,
      ),
  );
  return (x, y) =>
    table[(Math.round(y * TABLE_DENSITY) + middle) * side + Math.round(x * TABLE_DENSITY) + middle];
}

function distanceToPolygon(corners: Shape, x: number, y: number): number {
  let least = Infinity;
  let isInside = false;
  corners.forEach(([ax, ay], index) => {
    const [bx, by] = corners[(index + 1) % corners.length];
    least = Math.min(least, distanceToSegment([ax, ay], [bx, by], x, y));
    if (ay > y !== by > y && x < mix(ax, bx, (y - ay) / (by - ay))) isInside = !isInside;
  });
  return isInside ? -least : least;
}

export function distanceToSegment(
  [ax, ay]: readonly number[],
  [bx, by]: readonly number[],
  x: number,
  y: number,
): number {
  const along = ((x - ax) * (bx - ax) + (y - ay) * (by - ay)) / ((bx - ax) ** 2 + (by - ay) ** 2);
  // A dot is a segment of no length.
  const share = Math.min(Math.max(along || 0, 0), 1);
  return Math.sqrt((x - mix(ax, bx, share)) ** 2 + (y - mix(ay, by, share)) ** 2);
}
