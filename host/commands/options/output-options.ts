import { type Command, Option } from "commander";
import type { WritableFormat } from "../../../core/formats/format.ts";
import { formatFor, FORMATS } from "../../../core/formats/formats.ts";
import { InputError } from "../../../core/input-error.ts";

export interface OutputFlags {
  readonly output?: string;
  readonly to?: string;
  readonly overwrite?: boolean;
  readonly json?: boolean;
}

export interface Output {
  /** Null for standard output. */
  readonly path: string | null;
  readonly format: WritableFormat;
  /** Even a project that holds corrections. */
  readonly overwrite?: boolean;
}

export function formatOption(description: string): Option {
  const names = FORMATS.filter((format) => format.write).map(({ name }) => name);
  return new Option("--to <format>", description).choices(names);
}

export function outputOptions(): Option[] {
  return [
    new Option("-o, --output <file>", "write the result to a file"),
    formatOption("the format to write (default: by the extension); without -o, print it"),
    overwriteOption(),
    new Option("--json", "print the result as JSON"),
  ];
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
  const { output, to, json, overwrite } = flags;
  if (output === undefined && to === undefined) return null;
  const path = output === undefined || output === "-" ? null : output;
  if (path === null && json)
    command.error("error: --json and --to cannot both print. Add -o FILE.");
  try {
    return { path, format: formatFor(path ?? "-", to), overwrite };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return command.error(`error: ${error.message}`);
  }
}
