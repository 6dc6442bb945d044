import type { Command } from "commander";
import { colmapDatabase } from "../../../core/formats/colmap/format.ts";
import type { ReadOptions } from "../../../core/formats/format.ts";
import { statOrNull } from "../../storage/files/disk.ts";
import { print } from "../terminal.ts";
import {
  cameraFactsFrom,
  type CameraFlags,
  cameraOptions,
  featuresOption,
  modelOption,
  readOptions,
  readOptionsFrom,
} from "../options.ts";
import {
  contentOptions,
  formatOption,
  masksFrom,
  masksOption,
  type OutputFlags,
  outputFrom,
  overwriteOption,
  photosOption,
  structureOption,
  viewOption,
} from "../output-options.ts";

export function addConvertCommand(program: Command): void {
  const command = program
    .command("convert")
    .description("write a file of matches, with its labels, in another format")
    .argument(
      "<input>",
      "a file of matches, points or tracks, or a project; or a folder of pairs, for a COLMAP database",
    )
    .argument("<output>", "the file to write, or - to print it")
    .action(convert);
  const to = formatOption("the format to write (default: by the extension)");
  for (const option of [
    to,
    viewOption(),
    ...contentOptions(),
    structureOption(),
    overwriteOption(),
    modelOption(),
    ...cameraOptions(),
    ...readOptions(),
    featuresOption(),
    photosOption(),
    masksOption("label the matches by these masks, and keep them"),
  ])
    command.addOption(option);
}

async function convert(
  input: string,
  output: string,
  flags: ReadOptions &
    CameraFlags &
    OutputFlags & { photos?: string[]; features?: string[]; masks?: string[] },
  command: Command,
): Promise<void> {
  const target = outputFrom(command, { ...flags, output });
  const [cameras, options] = [cameraFactsFrom(flags), readOptionsFrom(flags)];
  const masks = masksFrom(command, flags);
  const isOfFolder = target?.format.name === colmapDatabase.name && options.pair === undefined;
  if (isOfFolder && target.path && (await statOrNull(input))?.isDirectory()) {
    if (masks.length > 0) command.error("error: --masks is for one pair, not a folder.");
    const { convertFolder } = await import("../export-database.ts");
    const { path, overwrite, outliers, withPhotos } = target;
    return convertFolder(input, { path, overwrite, outliers, withPhotos, cameras, options });
  }
  const { openOnePair } = await import("../one-pair.ts");
  const { choiceLines, headline } = await import("../describe.ts");
  const { pair, write } = await openOnePair({
    inputs: [input],
    photos: flags.photos,
    features: flags.features,
    masks,
    cameras,
    options,
    output: target,
  });
  const written = await write(pair);
  if (written.length > 0 && pair.document.structures.length > 0) {
    // The headline names the model, which may have been a guess.
    print(headline(pair.document));
    if (flags.model === "auto") choiceLines(pair.document).forEach((line) => print(line));
  }
  for (const path of written) print(`Wrote ${path}`);
}
