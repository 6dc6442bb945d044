import type { PhotoArea } from "../geometry/painting.ts";
import type { Image, Size } from "../image.ts";
import { shrinkGrey } from "../kernels/resample-kernel.ts";
import { AKAZE, ORB } from "./binary-detectors.ts";
import { blindAreaOf, type BlindArea } from "./blind-area.ts";
import type { Detector } from "./detector.ts";
import { restretch, type Features, type Keypoints } from "./features.ts";
import { toGrey } from "./grey.ts";
import { withOpenCv } from "./opencv.ts";
import type { DetectorName, MatchSettings } from "./settings.ts";
import { SIFT } from "./sift/sift.ts";

const DETECTORS: Record<DetectorName, Detector> = { sift: SIFT, akaze: AKAZE, orb: ORB };

/** The most pixels that a photo is searched at. There is no need to decode more. */
export function workingPixels({ detector, maxMegapixels }: MatchSettings): number {
  return Math.min(maxMegapixels * 1e6, DETECTORS[detector].mostPixels);
}

/** Finds keypoints in a photo, or in a shrunken copy of it, and reports them in full-size pixels. */
export async function detectFeatures(
  image: Image,
  fullSize: Size,
  settings: MatchSettings,
  ignored: PhotoArea | null = null,
): Promise<Features> {
  const grey = shrinkTo(workingPixels(settings), toGrey(image));
  const keypoints = await detectInGrey(grey, settings, blindAreaOf(ignored, grey));
  const [from, to] = [
    [grey.width, grey.height],
    [fullSize.width, fullSize.height],
  ];
  const pixelSize = fullSize.width / grey.width;
  return {
    ...keypoints,
    positions: keypoints.positions.map((value, at) => restretch(value, from[at % 2], to[at % 2])),
    scales: keypoints.scales.map((scale) => scale * pixelSize),
    fullSize: { width: fullSize.width, height: fullSize.height },
    pixelSize,
  };
}

/** Finds keypoints in a grey image as it is. */
export function detectInGrey(
  image: Image,
  settings: MatchSettings,
  blind: BlindArea,
): Promise<Keypoints> {
  return withOpenCv((scope) => DETECTORS[settings.detector].detect(scope, image, settings, blind));
}

function shrinkTo(mostPixels: number, image: Image): Image {
  const factor = Math.sqrt(mostPixels / (image.width * image.height));
  if (factor >= 1) return image;
  const shrink = (side: number): number => Math.max(1, Math.floor(side * factor));
  return shrinkGrey(image, { width: shrink(image.width), height: shrink(image.height) });
}
