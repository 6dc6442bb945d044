import { type Command, Option } from "commander";
import { counted } from "../../../core/counting.ts";
import { extensionOf } from "../../../core/formats/file-name.ts";
import type { ReadOptions } from "../../../core/formats/format.ts";
import { VIEW_CHOICES } from "../../../core/formats/masks/format.ts";
import { InputError } from "../../../core/input-error.ts";
import type { TableFormat } from "../comparison-table.ts";
import { readOptions, readOptionsFrom } from "../options.ts";
import { overwriteOption } from "../output-options.ts";
import { print, printError, warn } from "../terminal.ts";

const ENDINGS: Record<TableFormat, string> = {
  text: ".txt",
  csv: ".csv",
  latex: ".tex",
  json: ".json",
};

const OUTLIER_LABELS = { "0": 0, "-1": -1 } as const;

/** The others need photos, or choose among the pairs of a file. */
const READ_OPTIONS = ["columns", "arrays", "axes", "decimal", "encoding"];

interface Flags extends ReadOptions {
  readonly names?: string[];
  readonly outlierLabel?: keyof typeof OUTLIER_LABELS;
  readonly unpairedAsOutliers?: boolean;
  readonly to?: TableFormat;
  readonly json?: boolean;
  readonly output?: string;
  readonly figure?: string;
  readonly view?: keyof typeof VIEW_CHOICES;
  readonly overwrite?: boolean;
}

export function addCompareCommand(program: Command): void {
  const command = program
    .command("compare")
    .description("score the labels of any methods against true ones, with a table and a figure")
    .argument("<truth>", "a labelled file or a mask, or a folder of them")
    .argument(
      "<results...>",
      "for each method, a labelled file, a vector of labels or a mask; or a folder of them",
    )
    .option("--names <A,B,…>", "the methods' names (default: their files')", (text) =>
      text.split(",").map((name) => name.trim()),
    )
    .addOption(
      new Option(
        "--outlier-label <label>",
        "the methods' label for outliers; with -1, 0 is a structure (default: inferred)",
      ).choices(Object.keys(OUTLIER_LABELS)),
    )
    .option("--unpaired-as-outliers", "score the rows that a method leaves out as its outliers")
    .addOption(
      new Option(
        "--to <format>",
        "the table's format (default: by the extension, or text)",
      ).choices(Object.keys(ENDINGS)),
    )
    .addOption(new Option("--json", "the same as --to json").conflicts("to"))
    .option("-o, --output <file>", "write the table to a file")
    .option(
      "--figure <file>",
      "draw the methods side by side, as .png or .svg; for folders, a file for each scene",
    )
    .addOption(
      new Option("--view <photo>", "which photo the figure shows (default: 1)").choices(
        Object.keys(VIEW_CHOICES),
      ),
    )
    .addOption(overwriteOption())
    .action(compare);
  for (const option of readOptions()) {
    if (READ_OPTIONS.includes(option.name())) command.addOption(option);
  }
}

async function compare(
  truth: string,
  results: string[],
  flags: Flags,
  command: Command,
): Promise<void> {
  const { names, figure, view, overwrite, unpairedAsOutliers } = flags;
  const output = flags.output === "-" ? undefined : flags.output;
  const implied = (Object.keys(ENDINGS) as TableFormat[]).find(
    (format) => ENDINGS[format] === extensionOf(output ?? ".txt"),
  );
  const format =
    (flags.json ? "json" : (flags.to ?? implied)) ??
    command.error(
      "error: -o is for the table. End its name in .txt, .csv, .tex or .json, or use --figure.",
    );
  if (names && (names.length !== results.length || names.includes(""))) {
    command.error(`error: --names needs ${counted(results.length, "name")}, with commas between.`);
  }
  if (figure !== undefined && ![".png", ".svg"].includes(extensionOf(figure))) {
    command.error("error: --figure needs a name that ends in .png or .svg.");
  }
  if (view && figure === undefined) command.error("error: --view is for the figure. Add --figure.");

  const { drawComparison, findInputs, runComparison } = await import("../comparison.ts");
  const { formatComparison } = await import("../comparison-table.ts");
  const { describeBackup, writeFiles } = await import("../../storage/overwrite.ts");
  const inputs = await findInputs(truth, results, names);
  const outlierLabel = flags.outlierLabel && OUTLIER_LABELS[flags.outlierLabel];
  const options = { read: readOptionsFrom(flags), outlierLabel, unpairedAsOutliers };
  const comparison = await runComparison(inputs, options);
  const { errors, warnings } = comparison;
  warnings.forEach(warn);
  if (comparison.results.every(({ scores }) => scores.every((score) => !score))) {
    errors.slice(0, -1).forEach(printError);
    throw new InputError(errors[errors.length - 1]);
  }
  errors.forEach(printError);

  const rules = { inputs: inputs.paths, overwrite };
  const write = async (path: string, bytes: Uint8Array): Promise<void> => {
    for (const backup of await writeFiles([{ path, bytes }], rules)) warn(describeBackup(backup));
    // Otherwise standard output holds the table, and nothing else.
    if (output !== undefined) print(`Wrote ${path}`);
  };
  const table = formatComparison(comparison, format);
  if (output === undefined) print(table);
  else await write(output, Buffer.from(`${table}\n`));
  if (figure !== undefined) {
    const request = { path: figure, views: VIEW_CHOICES[view ?? 1] };
    await drawComparison(inputs, comparison, { ...options, ...request }, write);
  }
  if (errors.length > 0) {
    throw new InputError(`The table leaves out ${counted(errors.length, "file")}, named above.`);
  }
}
