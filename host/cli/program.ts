import { Command, CommanderError } from "commander";
import { InputError } from "../../core/input-error.ts";
import manifest from "../../package.json" with { type: "json" };
import { checkPrinted, flushOutput, printBytes, printError, watchOutput } from "./terminal.ts";
import { addAuditCommand } from "./commands/audit.ts";
import { addBatchCommand } from "./commands/batch.ts";
import { addClipCommand } from "./commands/clip.ts";
import { addCompareCommand } from "./commands/compare.ts";
import { addConvertCommand } from "./commands/convert.ts";
import { addEvalCommand } from "./commands/eval.ts";
import { addFitCommand } from "./commands/fit.ts";
import { addMatchCommand } from "./commands/match.ts";
import { addOpenCommand } from "./commands/open.ts";
import { addServeCommand } from "./commands/serve.ts";

/**
 * Every command, in the order of the help. Each file declares its options and loads what it needs
 * with `import()` inside its action, so that no command pays for another. An action settles when
 * its work is over, and throws an `InputError` for bad input.
 */
const COMMANDS: readonly ((program: Command) => void)[] = [
  addOpenCommand,
  addServeCommand,
  addFitCommand,
  addMatchCommand,
  addConvertCommand,
  addEvalCommand,
  addCompareCommand,
  addAuditCommand,
  addBatchCommand,
  addClipCommand,
];

const EXIT = { done: 0, badInput: 1, badUsage: 2 };

function createProgram(): Command {
  const program = new Command("pairfit")
    .description(manifest.description)
    .version(manifest.version)
    .enablePositionalOptions()
    .showHelpAfterError("(add --help for usage)")
    .configureOutput({ writeOut: printBytes })
    .exitOverride();
  for (const addCommand of COMMANDS) addCommand(program);
  return program;
}

async function run(): Promise<number> {
  try {
    await createProgram().parseAsync().finally(checkPrinted);
    return EXIT.done;
  } catch (error) {
    // Commander has printed its own message, and also throws after `--help` and `--version`.
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.badUsage;
    if (!(error instanceof InputError)) throw error;
    printError(error.message);
    return EXIT.badInput;
  }
}

/** Runs the command of `process.argv`, and gives its exit status once all its output is written. */
export async function runProgram(): Promise<number> {
  watchOutput();
  const status = await run();
  await flushOutput();
  return status;
}
