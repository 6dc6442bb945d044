import type { Image } from "../image.ts";
import type { BlindArea } from "./blind-area.ts";
import type { Keypoints } from "./features.ts";
import type { OpenCvScope } from "./opencv.ts";
import type { MatchSettings } from "./settings.ts";

export interface Detector {
  /** The largest image that it can search in bounded memory, whatever the settings ask. */
  readonly mostPixels: number;
  /** The keypoints of a grey image, in that image's pixels. */
  detect(scope: OpenCvScope, grey: Image, settings: MatchSettings, blind: BlindArea): Keypoints;
}
