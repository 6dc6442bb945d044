import type { Command } from "commander";
import { pointsToRows } from "../../../core/points.ts";
import { print, printJson } from "../terminal/output.ts";
import { withProgressBar } from "../terminal/progress-bar.ts";
import { type MatchFlags, matchOptions, matchSettingsFrom } from "../options/match-options.ts";
import { type OutputFlags, outputFrom, outputOptions } from "../options/output-options.ts";

export function addMatchCommand(program: Command): void {
  const command = program
    .command("match")
    .description("find the matches between two photos")
    .argument("<photo>", "the first photo")
    .argument("<second-photo>", "the second photo")
    .action(match);
  for (const option of [...outputOptions(), ...matchOptions()]) command.addOption(option);
}

async function match(
  first: string,
  second: string,
  flags: MatchFlags & OutputFlags,
  command: Command,
): Promise<void> {
  const output = outputFrom(command, flags);
  const { openOnePair } = await import("../one-pair.ts");
  const { operationsOn } = await import("../../workers/pipeline.ts");
  const { keypointSource, matchPhotos } = await import("../../../core/pipeline/pipeline.ts");
  const { runNotes } = await import("../../../core/pipeline/caveats.ts");
  const { counted } = await import("../../../core/counting.ts");

  const { pair, run, matcher, write } = await openOnePair({
    inputs: [first, second],
    ignore: flags.ignore,
    output,
  });
  const source = keypointSource(operationsOn(run, pair, matcher), matchSettingsFrom(flags));
  const { document, matchMs, tilted } = await withProgressBar((onProgress) =>
    matchPhotos(source, pair.document, { onProgress }),
  );
  const { points, scores } = document;
  const written = await write({ ...pair, document });

  if (flags.json) {
    printJson({
      points: pointsToRows(points),
      scores: Array.from(scores ?? []),
      ...(tilted && { tilted }),
      timing: { matchMs },
    });
  } else if (output?.path !== null) {
    const lines = [counted(points.count, "match"), ...runNotes({ tilted })];
    print([...lines, ...written.map((path) => `Wrote ${path}`)].join("\n"));
  }
}
