/**
 * V8's defaults suit a program that runs for long beside an idle core. A command keeps every core
 * busy for a second, and spends a third of that optimising code that hardly runs again.
 */
import { setFlagsFromString } from "node:v8";

/** About 25 times the usual wait before a function is optimised. */
const LATER_BY_CALLS = [
  "--invocation-count-for-turbofan=60000",
  "--invocation-count-for-osr=10000",
];

/** By V8's version, in Node 20, 22 and 24. Another might complain of a flag that it lacks. */
const LATER: Partial<Record<number, string[]>> = {
  11: ["--interrupt-budget=2000000"],
  12: LATER_BY_CALLS,
  13: LATER_BY_CALLS,
};

/** Only a few hundred of the 10,000 functions of opencv.js are ever called, and need checking. */
const CHECK_ON_FIRST_CALL = "--wasm-lazy-validation";

/**
 * For the whole process, so only a command may call it. It should come after the threads have
 * started: once a flag has changed, Node no longer trusts its own precompiled modules.
 */
export function tuneEngineForCommand(): void {
  const later = LATER[parseInt(process.versions.v8)];
  for (const flag of later ? [...later, CHECK_ON_FIRST_CALL] : []) setFlagsFromString(flag);
}
