/** The part of a photo around a stroke, resampled so that a stroke takes as long at any size. */
import { areaOf, type PhotoArea } from "../../geometry/painting.ts";
import { cropOf, type Image, type Region } from "../../image.ts";
import { runPixelLoop } from "../../kernels/pixel-kernel.ts";
import { type WorkingImage, workingImageOf } from "../../matching/working-image.ts";
import { upsampleMask } from "../upsample.ts";

const MAX_CELLS = 40_000;

/** The distance of a cell that no source reaches. */
const FAR = 10_000;

/** Around the pixels: a share of the photo's diagonal, plus a share of their own. */
export interface Margin {
  readonly ofPhoto: number;
  readonly ofSeeds: number;
}

export class Patch {
  readonly image: WorkingImage;
  readonly count: number;
  /** The photo's pixel at the centre of each cell. */
  readonly pixelOf: Int32Array;
  private readonly region: Region;
  private readonly crop: Image;

  constructor(
    private readonly photo: Image,
    pixels: readonly number[],
    margin: Margin,
    widening: number,
  ) {
    const region = (this.region = regionAround(pixels, photo, margin, widening));
    this.crop = cropOf(photo, region);
    const cells = Math.min(MAX_CELLS, region.width * region.height);
    const { width, height } = (this.image = workingImageOf(this.crop, region, cells));
    this.count = width * height;
    this.pixelOf = new Int32Array(this.count);
    for (let y = 0, cell = 0; y < height; y++) {
      const row = region.top + Math.floor(((y + 0.5) * region.height) / height);
      for (let x = 0; x < width; x++) {
        const column = region.left + Math.floor(((x + 0.5) * region.width) / width);
        this.pixelOf[cell++] = row * photo.width + column;
      }
    }
  }

  /** 1 for each cell that holds one of these pixels. */
  cellsWith(pixels: readonly number[]): Uint8Array {
    const { image, region, photo } = this;
    const flags = new Uint8Array(this.count);
    for (const pixel of pixels) {
      const x = (((pixel % photo.width) - region.left + 0.5) * image.width) / region.width;
      const y =
        ((Math.floor(pixel / photo.width) - region.top + 0.5) * image.height) / region.height;
      flags[Math.floor(y) * image.width + Math.floor(x)] = 1;
    }
    return flags;
  }

  /**
   * Each cell's geodesic distance from the flagged ones. A thousandth of the photo's diagonal counts
   * `perLength`, and a grey level of contrast `perContrast`.
   */
  distancesFrom(sources: Uint8Array, perLength: number, perContrast = 0): Float32Array {
    const { image, region, photo } = this;
    const distances = new Float32Array(this.count);
    for (let cell = 0; cell < this.count; cell++) distances[cell] = sources[cell] ? 0 : FAR;
    const side = (1000 * region.width) / image.width / Math.hypot(photo.width, photo.height);
    const inputs = [image.colours, image.width, image.height, perLength * side, perContrast];
    runPixelLoop("gridGeodesics", inputs, [distances]);
    return distances;
  }

  /** Whether one of these cells lies on a side beyond which the photo goes on. */
  cutsOff(holds: (cell: number) => boolean): boolean {
    const { image, region, photo } = this;
    const { width, height } = image;
    const isAlong = (first: number, step: number, length: number): boolean =>
      Array.from({ length }, (_, at) => first + at * step).some(holds);
    return (
      (region.top > 0 && isAlong(0, 1, width)) ||
      (region.left > 0 && isAlong(0, width, height)) ||
      (region.top + region.height < photo.height && isAlong(this.count - width, 1, width)) ||
      (region.left + region.width < photo.width && isAlong(width - 1, width, height))
    );
  }

  /** The cells that are 1 as pixels, with a border on the photo's own edges, but for those that it must `spare`. */
  areaOf(columns: Int32Array, spare: (pixel: number) => boolean): PhotoArea | null {
    const { image, region, photo } = this;
    const { labels } = upsampleMask({ image, columns, labels: [0, 1] }, this.crop, region);
    const pixels = new Uint8Array(photo.width * photo.height);
    for (let y = 0, at = 0; y < region.height; y++) {
      const first = (region.top + y) * photo.width + region.left;
      for (let pixel = first; pixel < first + region.width; pixel++)
        if (labels[at++] && !spare(pixel)) pixels[pixel] = 1;
    }
    return areaOf(photo, pixels);
  }
}

function regionAround(
  pixels: readonly number[],
  { width, height }: Image,
  margin: Margin,
  widening: number,
): Region {
  let [left, top, right, bottom] = [width, height, 0, 0];
  for (const pixel of pixels) {
    left = Math.min(left, pixel % width);
    right = Math.max(right, (pixel % width) + 1);
    top = Math.min(top, Math.floor(pixel / width));
    bottom = Math.max(bottom, Math.floor(pixel / width) + 1);
  }
  const reach =
    widening *
    Math.ceil(
      margin.ofPhoto * Math.hypot(width, height) +
        margin.ofSeeds * Math.hypot(right - left, bottom - top),
    );
  [left, top] = [Math.max(left - reach, 0), Math.max(top - reach, 0)];
  [right, bottom] = [Math.min(right + reach, width), Math.min(bottom + reach, height)];
  return { left, top, width: right - left, height: bottom - top };
}
