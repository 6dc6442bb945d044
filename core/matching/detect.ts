import type { PhotoArea } from "../geometry/painting.ts";
import type { Image, Size } from "../image.ts";
import { shrinkGrey } from "../kernels/resample-kernel.ts";
import { AKAZE, ORB } from "./binary-detectors.ts";
import { type Detector, type IgnoreMask, ignoreMaskOf } from "./detector.ts";
import { type Features, type Keypoints, rescaleCoordinate } from "./features.ts";
import { toGrey } from "./grey.ts";
import { withOpenCv } from "./opencv.ts";
import type { DetectorName, MatchSettings } from "./settings.ts";
import { SIFT } from "./sift/sift.ts";

const DETECTORS: Record<DetectorName, Detector> = { sift: SIFT, akaze: AKAZE, orb: ORB };

/**
 * The size limit of the working image, in which keypoints are detected. No more need be decoded.
 */
export function workingPixels({ detector, maxMegapixels }: MatchSettings): number {
  return Math.min(maxMegapixels * 1e6, DETECTORS[detector].maxPixels);
}

/** Detects keypoints in a photo, or in a downscaled copy, and reports them in full-size pixels. */
export async function detectFeatures(
  image: Image,
  fullSize: Size,
  settings: MatchSettings,
  ignored: PhotoArea | null = null,
): Promise<Features> {
  const grey = shrinkTo(workingPixels(settings), toGrey(image));
  const keypoints = await detectInGrey(grey, settings, ignoreMaskOf(ignored, grey));
  const [from, to] = [
    [grey.width, grey.height],
    [fullSize.width, fullSize.height],
  ];
  const pixelSize = fullSize.width / grey.width;
  return {
    ...keypoints,
    positions: keypoints.positions.map((value, at) =>
      rescaleCoordinate(value, from[at % 2], to[at % 2]),
    ),
    scales: keypoints.scales.map((scale) => scale * pixelSize),
    fullSize: { width: fullSize.width, height: fullSize.height },
    pixelSize,
  };
}

/** Detects keypoints in a grey image at its own resolution. */
export function detectInGrey(
  image: Image,
  settings: MatchSettings,
  ignoreMask: IgnoreMask,
): Promise<Keypoints> {
  return withOpenCv((scope) =>
    DETECTORS[settings.detector].detect(scope, image, settings, ignoreMask),
  );
}

function shrinkTo(maxPixels: number, image: Image): Image {
  const factor = Math.sqrt(maxPixels / (image.width * image.height));
  if (factor >= 1) return image;
  const shrink = (side: number): number => Math.max(1, Math.floor(side * factor));
  return shrinkGrey(image, { width: shrink(image.width), height: shrink(image.height) });
}
