/**
 * Runs the built command again and again in one process, whose threads and compiled code last from
 * one run to the next. Each message asks for a run. Its output ends with a mark and the exit status.
 */
import { pathToFileURL } from "node:url";

const [node, , cli, endMark] = process.argv;
const streams = [process.stdout, process.stderr];
const home = process.cwd();
let runs = 0;

// Each run adds its own listener for errors.
for (const stream of streams) stream.setMaxListeners(0);

process.on("disconnect", () => process.exit());
process.on("message", async ({ args, cwd }) => {
  process.chdir(cwd);
  process.argv = [node, cli, ...args];
  // The query makes Node run the entry point anew, and none of the modules that it imports.
  await import(`${pathToFileURL(cli).href}?run=${++runs}`);
  process.chdir(home);
  for (const stream of streams) stream.write(`${endMark}${process.exitCode}`);
  process.exitCode = undefined;
});
