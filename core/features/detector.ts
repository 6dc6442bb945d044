import type { BlindArea } from "./blind-area.ts";
import type { Keypoints } from "./features.ts";
import type { Mat, OpenCvScope } from "./opencv.ts";
import type { MatchSettings } from "./settings.ts";

export interface Detector {
  /** The largest image that it can search in bounded memory, whatever the settings ask. */
  readonly mostPixels: number;
  /** The keypoints of an 8-bit grey image, in that image's pixels. */
  detect(scope: OpenCvScope, grey: Mat, settings: MatchSettings, blind: BlindArea): Keypoints;
}
