import { InvalidArgumentError, Option } from "commander";
import { COORDINATE_RANGES } from "../../../core/formats/coordinate-range.ts";
import type { ReadOptions } from "../../../core/formats/format.ts";
import type { Size } from "../../../core/image.ts";

/** One option for each field of `ReadOptions` but `model`, under the field's name. */
export function readOptions(): Option[] {
  return [
    new Option("--pair <key>", "which pair, of a file that holds several"),
    new Option("--columns <names>", "what a table's columns are, such as x1,y1,x2,y2,label"),
    new Option(
      "--arrays <names>",
      "which arrays to read, such as kpts0,kpts1 or kpts0,kpts1,matches",
    ),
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

export function readOptionsFrom(flags: ReadOptions): ReadOptions {
  const { model, pair, columns, arrays, coordinates, decimal, encoding, matchedSize } = flags;
  return { model, pair, columns, arrays, coordinates, decimal, encoding, matchedSize };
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
