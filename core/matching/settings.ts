export const DETECTOR_NAMES = ["sift", "akaze", "orb"] as const;

export type DetectorName = (typeof DETECTOR_NAMES)[number];

export const TILT_CHOICES = ["auto", "on", "off"] as const;

export interface MatchSettings {
  readonly detector: DetectorName;
  /** RootSIFT (Arandjelović and Zisserman, CVPR 2012). */
  readonly rootSift: boolean;
  /** Lowe's ratio test: nearest distance < ratio · second-nearest distance. */
  readonly ratio: number;
  /** Cross-check: keep only mutual nearest neighbours. */
  readonly mutual: boolean;
  /** The most keypoints to keep in each photo. */
  readonly maxFeatures: number;
  /** Larger photos are downscaled to this many megapixels for matching. */
  readonly maxMegapixels: number;
  /** Whether to simulate tilted views. `auto`, the default, does so when plain matching is weak. */
  readonly tilts?: (typeof TILT_CHOICES)[number];
  /** Whether a fit of objects adds matches by optical flow, on whatever moved. Absent means that it does. */
  readonly flow?: boolean;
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

/** With the flow on or off, by default as it is. On is stored as absence, so equal settings compare equal. */
export function withFlow({ flow: own, ...settings }: MatchSettings, flow = own): MatchSettings {
  return flow === false ? { ...settings, flow } : settings;
}
