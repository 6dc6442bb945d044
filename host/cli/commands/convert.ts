import { type Command, InvalidArgumentError, Option } from "commander";
import { CLIP_FORMATS } from "../../../core/formats/clip/formats.ts";
import { colmapDatabase } from "../../../core/formats/colmap/format.ts";
import type { ReadOptions } from "../../../core/formats/format.ts";
import { clipProjectAt } from "../../storage/clips/manifest-name.ts";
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

const CLIP_FLAGS = ["to", "frames", "overwrite"];

export function addConvertCommand(program: Command): void {
  const command = program
    .command("convert")
    .description("write a file of matches, with its labels, in another format")
    .argument(
      "<input>",
      "a file of matches, points or tracks, a project or a clip; or a folder of pairs, for a COLMAP database",
    )
    .argument("<output>", "the file to write, or - to print it")
    .action(convert);
  const to = formatOption("the format to write (default: by the extension)");
  to.choices([...new Set([...(to.argChoices ?? []), ...CLIP_FORMATS.map(({ name }) => name)])]);
  for (const option of [
    to,
    new Option("--frames <first:last>", "of a clip, only these, counted from 1").argParser(
      parseRange,
    ),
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

function parseRange(text: string): [number, number] {
  const [first, last] = /^([1-9]\d*):(\d+)$/.exec(text)?.slice(1).map(Number) ?? [];
  if (first <= last) return [first, last];
  throw new InvalidArgumentError("Expected the first frame and the last, such as 1:30.");
}

async function convert(
  input: string,
  output: string,
  flags: ReadOptions &
    CameraFlags &
    OutputFlags & {
      photos?: string[];
      features?: string[];
      masks?: string[];
      frames?: [number, number];
    },
  command: Command,
): Promise<void> {
  const clip = await clipProjectAt(input);
  if (clip !== null) {
    const stray = command.options.find(
      (option) =>
        !CLIP_FLAGS.includes(option.name()) &&
        command.getOptionValueSource(option.attributeName()) === "cli",
    );
    if (stray) command.error(`error: ${stray.long} is not for the project of a clip.`);
    return (await import("../clip.ts")).convertClip(clip, output, flags);
  }
  if (flags.frames) command.error("error: --frames is for the project of a clip.");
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
