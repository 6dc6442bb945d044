import { InvalidArgumentError, Option } from "commander";
import type { ReadOptions } from "../../../core/formats/format.ts";
import type { Size } from "../../../core/image.ts";

/** One option for each field of `ReadOptions` but `model`, under the field's name. */
export function readOptions(): Option[] {
  return [
    new Option("--pair <key>", "which pair, of a file that holds several"),
    new Option("--columns <names>", "what a table's columns are, such as x1,y1,x2,y2,label"),
    new Option("--decimal <mark>", "a table's decimal mark").choices(["point", "comma"]),
    new Option("--encoding <name>", "a text file's encoding, such as windows-1252"),
    new Option(
      "--matched-size <WxH[,WxH]>",
      "the size of the resized photos in which the matches were found",
    ).argParser(parseSizes),
  ].map((option) => option.helpGroup("Reading:"));
}

export function readOptionsFrom(flags: ReadOptions): ReadOptions {
  const { model, pair, columns, decimal, encoding, matchedSize } = flags;
  return { model, pair, columns, decimal, encoding, matchedSize };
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
