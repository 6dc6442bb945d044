#!/usr/bin/env node
import { detectorPool } from "./workers/command-threads.ts";

// In the usual form of a command on two photos, their threads start while the rest is loading.
// Without that, `fit` takes 6% longer on two 854 × 480 photos.
const [command, first, second] = process.argv.slice(2);
const hasTwoInputs = [first, second].every((word) => word && !word.startsWith("-"));
if (["fit", "match"].includes(command) && hasTwoInputs) detectorPool();

const { runProgram } = await import("./cli/program.ts");
// Not `process.exit`, which can abort on Windows while handles are closing (nodejs/node#56645).
process.exitCode = await runProgram();
