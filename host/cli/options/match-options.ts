import { InvalidArgumentError, Option } from "commander";
import {
  DEFAULT_MATCH_SETTINGS,
  DETECTOR_NAMES,
  type MatchSettings,
  TILT_CHOICES,
} from "../../../core/matching/settings.ts";
import { numberBetween, wholeNumber } from "./parse-number.ts";

export type MatchFlags = Partial<MatchSettings> & {
  /** The paths of one mask for both photos, or of one for each. */
  readonly ignore?: string[];
};

/** One option for each field of `MatchFlags`, under the field's name. */
export function matchOptions(): Option[] {
  return [
    new Option("--detector <name>", "the kind of keypoint")
      .choices(DETECTOR_NAMES)
      .default(DEFAULT_MATCH_SETTINGS.detector),
    new Option("--root-sift", "compare the square roots of SIFT descriptors"),
    new Option("--ratio <R>", "the limit of Lowe's ratio test")
      .argParser(numberBetween(0.1, 1))
      .default(DEFAULT_MATCH_SETTINGS.ratio),
    new Option("--no-mutual", "keep matches that are nearest in one direction only"),
    new Option("--max-features <N>", "the most keypoints in each photo")
      .argParser(wholeNumber(1))
      .default(DEFAULT_MATCH_SETTINGS.maxFeatures),
    new Option("--max-megapixels <M>", "shrink larger photos to this size for matching")
      .argParser(numberBetween(0.01, 200))
      .default(DEFAULT_MATCH_SETTINGS.maxMegapixels),
    new Option("--tilts <when>", "simulate tilted views, for extreme viewpoints")
      .choices(TILT_CHOICES)
      .default(DEFAULT_MATCH_SETTINGS.tilts),
    new Option(
      "--ignore <masks...>",
      "a mask for both photos, or one for each: white or opaque parts are left out",
    ).argParser(addMask),
  ].map((option) => option.helpGroup("Matching:"));
}

export function findMoreOption(): Option {
  return new Option(
    "--find-more",
    "after the fit, find more matches for all structures, guided by their models",
  ).helpGroup("Matching:");
}

function addMask(path: string, earlier: string[] = []): string[] {
  if (earlier.length < 2) return [...earlier, path];
  throw new InvalidArgumentError("Expected one mask or two. Name the photos before --ignore.");
}

export function matchSettingsFrom(flags: Partial<MatchSettings>): MatchSettings {
  const { detector, rootSift, ratio, mutual, maxFeatures, maxMegapixels, tilts } = {
    ...DEFAULT_MATCH_SETTINGS,
    ...flags,
  };
  return { detector, rootSift, ratio, mutual, maxFeatures, maxMegapixels, tilts };
}
