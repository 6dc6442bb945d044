import { type Command, InvalidArgumentError } from "commander";
import type { ReadOptions } from "../../../core/formats/format.ts";
import { formatFor } from "../../../core/formats/formats.ts";
import type { FitSettings } from "../../../core/hf/settings.ts";
import type { Batch } from "../batch.ts";
import type { Shard } from "../batch-summary.ts";
import {
  cameraFactsFrom,
  type CameraFlags,
  cameraOptions,
  featuresOption,
  findMoreOption,
  fitOptions,
  flowOptions,
  type MatchFlags,
  matchOptions,
  pipelineSettingsFrom,
  modelOption,
  readOptions,
  readOptionsFrom,
  wholeNumber,
} from "../options.ts";
import {
  type ContentFlags,
  contentFrom,
  contentOptions,
  formatOption,
  type OutputFlags,
  viewOption,
  viewsFrom,
} from "../output-options.ts";

type BatchFlags = Partial<FitSettings> &
  MatchFlags &
  CameraFlags &
  ReadOptions &
  Pick<Batch["settings"], "findMore"> &
  ContentFlags &
  Pick<OutputFlags, "view"> &
  Pick<Batch, "features" | "output" | "to" | "shard" | "jobs" | "overwrite">;

export function addBatchCommand(program: Command): void {
  const command = program
    .command("batch")
    .description("fit many pairs; a later run does only what is missing or out of date")
    .argument("<pairs>", "a folder, a list with one pair a line, or a COLMAP, hloc or Hugin file")
    .requiredOption("-o, --output <folder>", "where the projects and the summary table go")
    .addOption(formatOption("a format to write besides each project"))
    .addOption(viewOption())
    .option("--shard <I/N>", "do only the Ith of N equal shares, counting from 1", parseShard)
    .option(
      "--jobs <N>",
      "pairs to work on at once (default: one for each core)",
      wholeNumber(1, 256),
    )
    .option(
      "--overwrite",
      "replace all earlier results; an edited project is first copied to a .bak",
    )
    .action(batch);
  for (const option of [
    ...contentOptions(),
    modelOption(),
    ...fitOptions(),
    ...matchOptions(),
    ...flowOptions(),
    findMoreOption(),
    ...cameraOptions(),
    ...readOptions(),
    featuresOption(),
  ]) {
    command.addOption(option);
  }
}

async function batch(input: string, flags: BatchFlags, command: Command): Promise<void> {
  const { runBatch } = await import("../batch.ts");
  const { output, to, shard, jobs, overwrite } = flags;
  const format = to === undefined ? undefined : formatFor("", to);
  // The projects always keep their history.
  const { outliers, withPhotos } = contentFrom(command, flags, format);
  await runBatch({
    input,
    features: flags.features,
    output,
    to,
    content: { views: viewsFrom(command, flags, format), outliers, withPhotos },
    shard,
    jobs,
    overwrite,
    settings: pipelineSettingsFrom(flags),
    ignore: flags.ignore,
    cameras: cameraFactsFrom(flags),
    options: readOptionsFrom(flags),
  });
}

function parseShard(text: string): Shard {
  const [index, count] = (/^(\d+)\/(\d+)$/.exec(text) ?? []).slice(1).map(Number);
  if (index >= 1 && index <= count) return { index, count };
  throw new InvalidArgumentError("Expected I/N with I from 1 to N, such as 2/8.");
}
