import type { Command } from "commander";
import { addAuditCommand } from "./audit.ts";
import { addBatchCommand } from "./batch.ts";
import { addConvertCommand } from "./convert.ts";
import { addEvalCommand } from "./eval.ts";
import { addFitCommand } from "./fit.ts";
import { addMatchCommand } from "./match.ts";
import { addOpenCommand } from "./open.ts";
import { addServeCommand } from "./serve.ts";

/**
 * Every command, in the order of the help. Each file declares its options and loads what it needs
 * with `import()` inside its action, so that no command pays for another. An action settles when
 * its work is over, and throws an `InputError` for bad input.
 */
export const COMMANDS: readonly ((program: Command) => void)[] = [
  addOpenCommand,
  addServeCommand,
  addFitCommand,
  addMatchCommand,
  addConvertCommand,
  addEvalCommand,
  addAuditCommand,
  addBatchCommand,
];
