import type { Image, Size } from "../image.ts";
import { type GreyPhoto, isContrastInverted, polaritySample } from "../matching/appearance.ts";
import { negativeOf } from "../matching/grey.ts";
import { type WorkingImage, workingImageOf } from "../matching/working-image.ts";
import type { PointSet } from "../points.ts";
import { segment, type Segmentation } from "./segmentation.ts";

/** The most pixels to decode a photo at for flow and masks. A frame of full HD is taken as it is. */
export const DECODED_PIXELS = 2_100_000;

/** Inliers tell a negative soon. */
const POLARITY_SAMPLES = 60;

/** Two photos, with what flow and masks need of them whatever their labels are. Each part is made once. */
export class SegmentedPair {
  private readonly plain: readonly WorkingImage[];
  private readonly greys: readonly [GreyPhoto, GreyPhoto];
  private negative?: WorkingImage;
  private readonly segmented = new Map<WorkingImage, Segmentation>();

  /** `decoded` are the photos at up to `DECODED_PIXELS`. */
  constructor(
    readonly decoded: readonly [Image, Image],
    readonly photos: readonly [Size, Size],
  ) {
    this.plain = decoded.map((image, view) => workingImageOf(image, photos[view]));
    const [first, second] = this.plain.map((image) => ({
      image: lumaOf(image),
      fullSize: image.photo,
    }));
    this.greys = [first, second];
  }

  /** The working images, the second as a negative if `inverted`. */
  images(inverted = false): readonly WorkingImage[] {
    if (!inverted) return this.plain;
    const [first, second] = this.plain;
    return [first, (this.negative ??= workingImageOf(negativeOf(this.decoded[1]), second.photo))];
  }

  /** The working images in one polarity, as the labelled matches tell. */
  imagesFor(points: PointSet, labels: Int32Array): readonly WorkingImage[] {
    return this.images(
      isContrastInverted(this.greys, polaritySample(points, labels, POLARITY_SAMPLES)),
    );
  }

  segmentationOf(image: WorkingImage): Segmentation {
    const segmentation = this.segmented.get(image) ?? segment(image);
    this.segmented.set(image, segmentation);
    return segmentation;
  }
}

function lumaOf({ width, height, colours }: WorkingImage): Image {
  const pixels = new Uint8Array(width * height);
  for (let cell = 0; cell < pixels.length; cell++) pixels[cell] = colours[4 * cell];
  return { width, height, channels: 1, pixels };
}
