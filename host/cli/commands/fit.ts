import type { Command } from "commander";
import type { ReadOptions } from "../../../core/formats/format.ts";
import { toReport } from "../../../core/pipeline/report.ts";
import type { FitSettings } from "../../../core/hf/settings.ts";
import { print, printJson } from "../terminal.ts";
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
} from "../options.ts";
import {
  type OutputFlags,
  outputFrom,
  outputOptions,
  photosOption,
  structureOption,
} from "../output-options.ts";

type FitFlags = Partial<FitSettings> &
  MatchFlags &
  CameraFlags &
  ReadOptions &
  OutputFlags & { photos?: string[]; features?: string[]; findMore?: boolean };

export function addFitCommand(program: Command): void {
  const command = program
    .command("fit")
    .description("split matches or points into structures")
    .argument("<input>", "the first photo, or a file of matches, points or tracks")
    .argument("[second-photo]", "the second photo, or hloc's second file")
    .action(fit);
  const options = [
    modelOption(),
    ...outputOptions(),
    structureOption(),
    ...fitOptions(),
    ...matchOptions(),
    ...flowOptions(),
    findMoreOption(),
    ...cameraOptions(),
    ...readOptions(),
    featuresOption(),
    photosOption(),
  ];
  for (const option of options) command.addOption(option);
}

async function fit(
  input: string,
  second: string | undefined,
  flags: FitFlags,
  command: Command,
): Promise<void> {
  const { isFileSet } = await import("../../storage/files/file-sets.ts");
  if (second !== undefined && (flags.photos || flags.features) && !isFileSet([input, second])) {
    command.error(
      `error: --${flags.photos ? "photos" : "features"} is for a file of matches. Give two photos, or a file.`,
    );
  }
  const output = outputFrom(command, flags);
  const { openOnePair } = await import("../one-pair.ts");
  const { fitLines } = await import("../describe.ts");
  const opened = await openOnePair({
    inputs: second === undefined ? [input] : [input, second],
    photos: flags.photos,
    features: flags.features,
    ignore: flags.ignore,
    cameras: cameraFactsFrom(flags),
    options: readOptionsFrom(flags),
    output,
    willFit: true,
    needsPhotos: flags.findMore,
  });
  const { pair, info, motion, written } = await opened.fit(pipelineSettingsFrom(flags));
  const { document } = pair;

  if (flags.json) {
    printJson({
      ...toReport(document, info, motion),
      ...(info.tilted && { tilted: true }),
      foundMore: info.foundMore,
    });
  } else if (output?.path !== null) {
    const files = written.map((path) => `Wrote ${path}`);
    print([...fitLines(document, info, motion), ...files].join("\n"));
  }
}
