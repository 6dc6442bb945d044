import { type Command, Option } from "commander";
import type { View } from "../../../core/geometry/views.ts";
import type { WritableFormat } from "../../../core/formats/format.ts";
import { formatFor, FORMATS } from "../../../core/formats/formats.ts";
import { VIEW_CHOICES, viewsToWrite } from "../../../core/formats/masks/format.ts";
import { InputError } from "../../../core/input-error.ts";
import type { Output } from "../../storage/exporting/save-output.ts";
import { wholeNumber } from "./parse-number.ts";

export interface OutputFlags {
  readonly output?: string;
  readonly to?: string;
  readonly view?: keyof typeof VIEW_CHOICES;
  readonly outliers?: boolean;
  readonly structure?: number;
  readonly overwrite?: boolean;
  readonly json?: boolean;
}

export function formatOption(description: string): Option {
  const names = FORMATS.filter((format) => format.write).map(({ name }) => name);
  return new Option("--to <format>", description).choices(names);
}

export function outputOptions(): Option[] {
  return [
    new Option("-o, --output <file>", "write the result to a file"),
    formatOption("the format to write (default: by the extension); without -o, print it"),
    viewOption(),
    outliersOption(),
    overwriteOption(),
    new Option("--json", "print the result as JSON"),
  ];
}

export function viewOption(): Option {
  return new Option(
    "--view <photo>",
    "whose masks to write (default: 1, or both for coco)",
  ).choices(Object.keys(VIEW_CHOICES));
}

/** The photos whose masks are asked for. `--view` with another format ends the command. */
export function viewsFrom(
  command: Command,
  { view }: Pick<OutputFlags, "view">,
  format?: WritableFormat,
): readonly View[] {
  if (view !== undefined && !format?.isOfMasks) {
    command.error("error: --view is for masks. Add --to mask, labelme or coco.");
  }
  return viewsToWrite(format, view);
}

export function outliersOption(): Option {
  return new Option("--no-outliers", "leave the outliers out of the file, as for Hugin");
}

export function structureOption(): Option {
  return new Option(
    "--structure <label>",
    "which to picture, for aligned, front and rectified (default: the first)",
  ).argParser(wholeNumber(1));
}

/** `--structure` with a format that is no picture ends the command. */
function structureFrom(
  command: Command,
  { structure }: OutputFlags,
  format?: WritableFormat,
): number | undefined {
  if (structure !== undefined && !format?.isOfOneStructure) {
    command.error("error: --structure is for pictures. Add --to aligned, front or rectified.");
  }
  return structure;
}

export function overwriteOption(): Option {
  return new Option(
    "--overwrite",
    "replace even a project with corrections, or files that come with the output",
  );
}

export function photosOption(): Option {
  return new Option(
    "--photos <files...>",
    "the photos of a file of matches, if not beside it",
  ).helpGroup("Reading:");
}

/** Null if nothing is to be written. Options that contradict each other end the command. */
export function outputFrom(command: Command, flags: OutputFlags): Output | null {
  const { output, to, json, outliers, overwrite } = flags;
  if (output === undefined && to === undefined) {
    viewsFrom(command, flags);
    if (outliers === false) command.error("error: --no-outliers is for a file. Add -o or --to.");
    structureFrom(command, flags);
    return null;
  }
  const path = output === undefined || output === "-" ? null : output;
  if (path === null && json)
    command.error("error: --json and --to cannot both print. Add -o FILE.");
  try {
    const format = formatFor(path ?? "-", to);
    const structure = structureFrom(command, flags, format);
    return {
      path,
      format,
      views: viewsFrom(command, flags, format),
      structure,
      outliers,
      overwrite,
    };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return command.error(`error: ${error.message}`);
  }
}
