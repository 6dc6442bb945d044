export const DETECTOR_NAMES = ["sift", "akaze", "orb"] as const;

export type DetectorName = (typeof DETECTOR_NAMES)[number];

export const TILT_CHOICES = ["auto", "on", "off"] as const;

export interface MatchSettings {
  readonly detector: DetectorName;
  /** Compare square roots of SIFT descriptors (Arandjelović and Zisserman, CVPR 2012). */
  readonly rootSift: boolean;
  /** Lowe's test: the nearest descriptor must be nearer than this share of the second nearest. */
  readonly ratio: number;
  /** Keep a match only if each keypoint is the other's nearest. */
  readonly mutual: boolean;
  /** The most keypoints to keep in each photo. */
  readonly maxFeatures: number;
  /** Larger photos are shrunk to this many megapixels for matching. */
  readonly maxMegapixels: number;
  /** Whether to simulate tilted views. `auto`, as when absent, does if plain matching is not sound. */
  readonly tilts?: (typeof TILT_CHOICES)[number];
}

export const DEFAULT_MATCH_SETTINGS: MatchSettings = {
  detector: "sift",
  rootSift: false,
  ratio: 0.8,
  mutual: true,
  maxFeatures: 12_000,
  maxMegapixels: 3.2,
  tilts: "auto",
};
