import { type Command, Option } from "commander";
import type { View } from "../../core/geometry/views.ts";
import type { WritableFormat } from "../../core/formats/format.ts";
import { formatFor, FORMATS } from "../../core/formats/formats.ts";
import { VIEW_CHOICES, viewsToWrite } from "../../core/formats/masks/format.ts";
import { InputError } from "../../core/input-error.ts";
import type { ExportOptions } from "../storage/export.ts";
import { wholeNumber } from "./options.ts";

/** What an export holds, where that differs from the format's default. */
export type ContentFlags = Pick<ExportOptions, "outliers" | "history" | "withPhotos">;

export interface Output extends Omit<ExportOptions, "format"> {
  /** Null for standard output. */
  readonly path: string | null;
  readonly format: WritableFormat;
  readonly overwrite?: boolean;
}

export interface OutputFlags extends ContentFlags {
  readonly output?: string;
  readonly to?: string;
  readonly view?: keyof typeof VIEW_CHOICES;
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
    ...contentOptions(),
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

export function contentOptions(): Option[] {
  return [
    new Option("--outliers", "keep the outliers in a Hugin or COLMAP export"),
    new Option("--no-outliers", "leave the outliers out, in any format"),
    new Option("--history", "keep a project's history, with its earlier notes and deleted matches"),
    new Option(
      "--with-photos",
      "copy the photos, with their GPS tags, beside a file that names them",
    ),
  ];
}

/** One of these flags without a `format` to write, or with one that cannot obey it, ends the command. */
export function contentFrom(
  command: Command,
  { outliers, history, withPhotos }: ContentFlags,
  format: WritableFormat | undefined,
): ContentFlags {
  if (outliers !== undefined && !format) {
    command.error(`error: --${outliers ? "" : "no-"}outliers is for a file's format. Add --to.`);
  }
  if (withPhotos && format?.photos !== "linked") {
    const names = FORMATS.filter(({ photos }) => photos === "linked").map(({ name }) => name);
    command.error(`error: --with-photos is for these formats: ${names.join(", ")}.`);
  }
  return { outliers, history, withPhotos };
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
    "replace a file that Pairfit did not write, or a project with corrections; keeps a .bak copy",
  );
}

export function masksOption(purpose: string): Option {
  return new Option(
    "--masks <files...>",
    `${purpose}: a PNG, labelme or COCO file for photo 1, and perhaps one for photo 2`,
  ).helpGroup("Reading:");
}

export function masksFrom(command: Command, { masks = [] }: { masks?: string[] }): string[] {
  if (masks.length > 2) command.error("error: --masks takes one file, or one for each photo.");
  return masks;
}

export function photosOption(): Option {
  return new Option(
    "--photos <files...>",
    "the photos of a file of matches, if not beside it",
  ).helpGroup("Reading:");
}

/** Null if nothing is to be written. Options that contradict each other end the command. */
export function outputFrom(command: Command, flags: OutputFlags): Output | null {
  const { output, to, json, overwrite } = flags;
  if (output === undefined && to === undefined) {
    viewsFrom(command, flags);
    contentFrom(command, flags, undefined);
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
      ...contentFrom(command, flags, format),
      overwrite,
    };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return command.error(`error: ${error.message}`);
  }
}
