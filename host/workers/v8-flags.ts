/**
 * V8's defaults suit a program that runs for long beside an idle core. These flags hold for the whole
 * process, so only a command may set them. It should do so no sooner than it must: once a
 * flag has changed, Node no longer uses the code cache of its built-in modules.
 */
import { setFlagsFromString } from "node:v8";

/** About 25 times the usual wait before a function is optimised. */
const LATER_BY_CALLS = [
  "--invocation-count-for-turbofan=60000",
  "--invocation-count-for-osr=10000",
];

/** For the V8 of Node 20, 22 and 24. Another might complain of a flag that it lacks, and gets none. */
const LATER = (
  { 11: ["--interrupt-budget=2000000"], 12: LATER_BY_CALLS, 13: LATER_BY_CALLS } as Partial<
    Record<number, string[]>
  >
)[parseInt(process.versions.v8)];

/** V8's own values of the same flags. */
const USUAL =
  LATER === LATER_BY_CALLS
    ? ["--invocation-count-for-turbofan=3000", "--invocation-count-for-osr=500"]
    : LATER && ["--interrupt-budget=67584"];

/**
 * While every core is busy, the optimising compiler takes time from the work, for code that hardly
 * runs again. Without this, `fit` takes 23% longer on two 854 × 480 photos.
 */
export function optimiseLater(): void {
  for (const flag of LATER ?? []) setFlagsFromString(flag);
}

/** Ends that, once a core is idle for the compiler. */
export function optimiseAsUsual(): void {
  for (const flag of USUAL ?? []) setFlagsFromString(flag);
}

/**
 * Only a few hundred of the 10,000 functions of opencv.js are ever called, and need validating.
 * Without this, the same `fit` takes about 5% longer.
 */
export function validateWasmLazily(): void {
  if (LATER) setFlagsFromString("--wasm-lazy-validation");
}
