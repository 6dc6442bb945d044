import type { Command } from "commander";
import { pointsToRows } from "../../../core/points.ts";
import { print, printJson } from "../terminal.ts";
import { type MatchFlags, matchOptions, matchSettingsFrom } from "../options.ts";
import { type OutputFlags, outputFrom, outputOptions } from "../output-options.ts";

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
  const { matchLines } = await import("../describe.ts");
  const opened = await openOnePair({ inputs: [first, second], ignore: flags.ignore, output });
  const { document, matchMs, tilted } = await opened.match(matchSettingsFrom(flags));
  const { points, scores } = document;
  const written = await opened.write({ ...opened.pair, document });

  if (flags.json) {
    printJson({
      points: pointsToRows(points),
      scores: Array.from(scores ?? []),
      ...(tilted && { tilted }),
      timing: { matchMs },
    });
  } else if (output?.path !== null) {
    const lines = matchLines(document, { tilted });
    print([...lines, ...written.map((path) => `Wrote ${path}`)].join("\n"));
  }
}
