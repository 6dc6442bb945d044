/** The flags that several commands share, and the settings that they stand for. */
import { InvalidArgumentError, Option } from "commander";
import { COORDINATE_RANGES } from "../../core/formats/coordinate-range.ts";
import { type ReadOptions, TRACK_AXES } from "../../core/formats/read-options.ts";
import { MODEL_REQUESTS } from "../../core/geometry/model-name.ts";
import { DEFAULT_FIT_SETTINGS, type FitSettings, METHOD_NAMES } from "../../core/hf/settings.ts";
import type { Size } from "../../core/image.ts";
import {
  DEFAULT_MATCH_SETTINGS,
  DETECTOR_NAMES,
  type MatchSettings,
  TILT_CHOICES,
} from "../../core/matching/settings.ts";
import {
  type CameraFacts,
  focalFrom,
  numbersIn,
  principalPointsFrom,
} from "../../core/project/camera-edits.ts";
import type { PipelineSettings } from "../../core/pipeline/pipeline.ts";

export function modelOption(): Option {
  return new Option("--model <model>", "what each structure is; auto has it chosen").choices(
    MODEL_REQUESTS,
  );
}

/** One option for each field of `FitSettings`, under the field's name. */
export function fitOptions(): Option[] {
  return [
    new Option("--method <method>", "the default pipeline, or HF as published")
      .choices(METHOD_NAMES)
      .default(DEFAULT_FIT_SETTINGS.method),
    new Option("--count <K>", "the number of structures (default: found from the data)").argParser(
      wholeNumber(1, 1000),
    ),
    new Option("--seed <N>", "the seed of the random sampling")
      .argParser(wholeNumber(0, 2 ** 32 - 1))
      .default(DEFAULT_FIT_SETTINGS.seed),
    new Option("--detail <D>", "hf: from -1 for fewer structures to 1 for more")
      .argParser(numberBetween(-1, 1))
      .default(DEFAULT_FIT_SETTINGS.detail),
    new Option("--hypotheses <N>", "hypotheses to draw (default: the method's choice)").argParser(
      wholeNumber(1, 1_000_000),
    ),
    new Option("--ikose-rank <K>", "paper: IKOSE's K (default: 10% of the points)").argParser(
      wholeNumber(1),
    ),
    new Option("--max-structures <C>", "paper: the most structures to consider")
      .argParser(wholeNumber(1, 1000))
      .default(DEFAULT_FIT_SETTINGS.maxStructures),
  ].map((option) => option.helpGroup("Fitting:"));
}

export function fitSettingsFrom(flags: Partial<FitSettings>): FitSettings {
  const { method, seed, count, detail, hypotheses, ikoseRank, maxStructures } = {
    ...DEFAULT_FIT_SETTINGS,
    ...flags,
  };
  return { method, seed, count, detail, hypotheses, ikoseRank, maxStructures };
}

export type MatchFlags = Partial<MatchSettings> & {
  /** The paths of one mask for both photos, or of one for each. */
  readonly ignore?: string[];
};

/** One option for each field of `MatchFlags` but `flow`, under the field's name. */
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
      "a mask for both photos, or one for each: all but its background is left out",
    ).argParser(addMask),
  ].map((option) => option.helpGroup("Matching:"));
}

/** Without either, a project keeps its own setting. */
export function flowOptions(): Option[] {
  return [
    new Option("--flow", "add matches on what moved, by optical flow (the default for photos)"),
    new Option("--no-flow", "fit the matches of keypoints alone"),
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
  const { detector, rootSift, ratio, mutual, maxFeatures, maxMegapixels, tilts, flow } = {
    ...DEFAULT_MATCH_SETTINGS,
    ...flags,
  };
  const keypoints = { detector, rootSift, ratio, mutual, maxFeatures, maxMegapixels, tilts };
  return flow === undefined ? keypoints : { ...keypoints, flow };
}

export function pipelineSettingsFrom(
  flags: Partial<FitSettings & MatchSettings> & Pick<PipelineSettings, "model" | "findMore">,
): PipelineSettings {
  const { model, findMore } = flags;
  return { model, match: matchSettingsFrom(flags), fit: fitSettingsFrom(flags), findMore };
}

export interface CameraFlags {
  readonly focal?: number[];
  readonly principalPoint?: number[];
}

export function cameraOptions(): Option[] {
  return [
    new Option(
      "--focal <PX[,PX]>",
      "the focal length in pixels, or one for each photo (default: EXIF, or an estimate)",
    ).argParser(
      numbersFor(focalFrom, "Expected a number of pixels above 0, or two: 1400 or 1400,1650."),
    ),
    new Option(
      "--principal-point <X,Y[,X,Y]>",
      "in pixels, or one for each photo (default: the photo's centre)",
    ).argParser(
      numbersFor(principalPointsFrom, "Expected x and y, or both for each photo: 760,503."),
    ),
  ].map((option) => option.helpGroup("Cameras:"));
}

/** Undefined if the flags say nothing of the cameras. */
export function cameraFactsFrom({ focal, principalPoint }: CameraFlags): CameraFacts | undefined {
  if (!focal && !principalPoint) return undefined;
  return {
    ...(focal && { focal: focalFrom(focal) }),
    ...(principalPoint && { principalPoints: principalPointsFrom(principalPoint) }),
  };
}

/** A flag that is given twice speaks of each photo in turn. */
function numbersFor(
  read: (numbers: number[]) => unknown,
  expected: string,
): (text: string, earlier?: number[]) => number[] {
  return (text, earlier = []) => {
    const numbers = [...earlier, ...numbersIn(text)];
    if (read(numbers)) return numbers;
    throw new InvalidArgumentError(expected);
  };
}

/** One option for each field of `ReadOptions` but `model`, under the field's name. */
export function readOptions(): Option[] {
  return [
    new Option("--pair <key>", "which pair, of a file that holds several"),
    new Option("--columns <names>", "what a table's columns are, such as x1,y1,x2,y2,label"),
    new Option(
      "--arrays <names>",
      "which arrays to read, such as kpts0,kpts1 or kpts0,kpts1,matches",
    ),
    new Option("--axes <order>", "the axes of an array of tracks").choices(TRACK_AXES),
    new Option(
      "--coordinates <range>",
      "what the coordinates run over, to map them onto the photos",
    ).choices(COORDINATE_RANGES),
    new Option("--decimal <mark>", "a table's decimal mark").choices(["point", "comma"]),
    new Option("--encoding <name>", "a text file's encoding, such as windows-1252"),
    new Option(
      "--matched-size <WxH[,WxH]>",
      "the size of the resized photos in which the matches were found",
    ).argParser(parseSizes),
  ].map((option) => option.helpGroup("Reading:"));
}

export function featuresOption(): Option {
  return new Option("--features <files...>", "hloc's features, for its file of matches").helpGroup(
    "Reading:",
  );
}

export function readOptionsFrom(flags: ReadOptions): ReadOptions {
  const { model, pair, columns, arrays, axes, coordinates, decimal, encoding, matchedSize } = flags;
  return { model, pair, columns, arrays, axes, coordinates, decimal, encoding, matchedSize };
}

function parseSizes(text: string): [Size, Size] {
  const found = /^([1-9]\d*)[x×]([1-9]\d*)(?:,([1-9]\d*)[x×]([1-9]\d*))?$/i.exec(text);
  if (!found) throw new InvalidArgumentError("Expected 640x480, or 640x480,480x640 for two sizes.");
  const [, width, height, secondWidth = width, secondHeight = height] = found;
  return [
    { width: Number(width), height: Number(height) },
    { width: Number(secondWidth), height: Number(secondHeight) },
  ];
}

type Parse = (text: string) => number;

export function wholeNumber(least: number, most = 2 ** 31 - 1): Parse {
  return (text) => {
    const value = toNumber(text);
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    throw new InvalidArgumentError(`Expected a whole number from ${least} to ${most}.`);
  };
}

function numberBetween(least: number, most: number): Parse {
  return (text) => {
    const value = toNumber(text);
    if (value >= least && value <= most) return value;
    throw new InvalidArgumentError(`Expected a number from ${least} to ${most}.`);
  };
}

function toNumber(text: string): number {
  return text.trim() === "" ? NaN : Number(text);
}
