import type { Command } from "commander";
import type { ReadOptions } from "../../../core/formats/format.ts";
import { toReport } from "../../../core/pipeline/report.ts";
import type { FitSettings } from "../../../core/hf/settings.ts";
import { print, printJson, warn } from "../terminal/output.ts";
import { withProgressBar } from "../terminal/progress-bar.ts";
import { cameraFactsFrom, type CameraFlags, cameraOptions } from "../options/camera-options.ts";
import { fitOptions, fitSettingsFrom, modelOption } from "../options/fit-options.ts";
import {
  findMoreOption,
  type MatchFlags,
  matchOptions,
  matchSettingsFrom,
} from "../options/match-options.ts";
import {
  type OutputFlags,
  outputFrom,
  outputOptions,
  photosOption,
  structureOption,
} from "../options/output-options.ts";
import { readOptions, readOptionsFrom } from "../options/read-options.ts";

type FitFlags = Partial<FitSettings> &
  MatchFlags &
  CameraFlags &
  ReadOptions &
  OutputFlags & { photos?: string[]; findMore?: boolean };

export function addFitCommand(program: Command): void {
  const command = program
    .command("fit")
    .description("split matches or points into structures")
    .argument("<input>", "the first photo, or a file of matches, points or tracks")
    .argument("[second-photo]", "the second photo")
    .action(fit);
  const options = [
    modelOption(),
    ...outputOptions(),
    structureOption(),
    ...fitOptions(),
    ...matchOptions(),
    findMoreOption(),
    ...cameraOptions(),
    ...readOptions(),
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
  if (second !== undefined && flags.photos) {
    command.error("error: --photos is for a file of matches. Give two photos, or a file.");
  }
  const output = outputFrom(command, flags);
  const { openOnePair } = await import("../one-pair.ts");
  const { fitPair, operationsOn } = await import("../../workers/pipeline.ts");
  const { findMotion } = await import("../../../core/pipeline/pipeline.ts");
  const { caveatsOf, runNotes } = await import("../../../core/pipeline/caveats.ts");
  const { choiceLines, headline, structureTable } = await import("../terminal/describe-fit.ts");

  const {
    pair: loaded,
    run,
    matcher,
    write,
  } = await openOnePair({
    inputs: second === undefined ? [input] : [input, second],
    photos: flags.photos,
    ignore: flags.ignore,
    cameras: cameraFactsFrom(flags),
    options: readOptionsFrom(flags),
    output,
    willFit: true,
    needsPhotos: flags.findMore,
  });
  const settings = {
    model: flags.model,
    match: matchSettingsFrom(flags),
    fit: fitSettingsFrom(flags),
    findMore: flags.findMore,
  };
  const { pair, info } = await withProgressBar((onProgress) =>
    fitPair(run, loaded, settings, { onProgress, matcher }),
  );
  const { document, title } = pair;
  const motion = await findMotion(operationsOn(run, pair), document);
  for (const caveat of [
    ...runNotes({ unlocked: info.unlocked }),
    ...caveatsOf(document, title),
    ...(motion?.caveats ?? []),
  ])
    warn(caveat);
  const written = await write(pair);

  if (flags.json) {
    printJson({
      ...toReport(document, info, motion),
      ...(info.tilted && { tilted: true }),
      foundMore: info.foundMore,
    });
  } else if (output?.path !== null) {
    const files = written.map((path) => `Wrote ${path}`);
    const lines = [headline(document), ...choiceLines(document), ...structureTable(document)];
    if (motion) lines.push(...(await import("../terminal/describe-motion.ts")).motionLines(motion));
    print([...lines, ...runNotes({ ...info, unlocked: 0 }), ...files].join("\n"));
  }
}
