import { InvalidArgumentError, Option } from "commander";
import {
  type CameraFacts,
  focalFrom,
  numbersIn,
  principalPointsFrom,
} from "../../../core/project/camera-edits.ts";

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
