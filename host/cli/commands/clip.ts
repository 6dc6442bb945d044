import { type Command, Option } from "commander";
import { DEFAULT_FIT_SETTINGS } from "../../../core/hf/settings.ts";
import type { ClipFlags } from "../clip.ts";
import { wholeNumber } from "../options.ts";
import { overwriteOption } from "../output-options.ts";

export function addClipCommand(program: Command): void {
  program
    .command("clip")
    .description("find what moves in a folder of frames, and write a mask for each")
    .argument("<frames>", "a folder of frames, which are taken in natural order")
    .requiredOption("-o, --output <folder>", "the project; run the command again to resume it")
    .option(
      "--first-mask <file>",
      "start from this mask of the first frame: an image, labelme or COCO",
    )
    .addOption(
      new Option("--seed <N>", "the seed of the random sampling")
        .argParser(wholeNumber(0, 2 ** 32 - 1))
        .default(DEFAULT_FIT_SETTINGS.seed),
    )
    .addOption(overwriteOption())
    .option("--json", "print the result as JSON")
    .action(async (frames: string, flags: ClipFlags) =>
      (await import("../clip.ts")).runClip(frames, flags),
    );
}
