import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { text } from "node:stream/consumers";
import { median } from "../../../core/order-statistics.ts";

export interface Setting {
  /** The folder of public data. */
  readonly data: string;
  /** An empty folder that is removed afterwards. */
  readonly scratch: string;
  readonly runs: number;
}

/** The engine compiles hot code over the first few runs. */
const WARM_UP_RUNS = 2;

const MEMORY_PROBE = new URL("memory-probe.mjs", import.meta.url).href;

/** The median time of warm runs, and the last result. */
export async function timed<Result>(runs: number, work: () => Result | Promise<Result>) {
  const times: number[] = [];
  let result!: Result;
  for (let run = 0; run < WARM_UP_RUNS + runs; run++) {
    const start = performance.now();
    result = await work();
    times.push(performance.now() - start);
  }
  return { ms: median(times.slice(WARM_UP_RUNS)), result };
}

/**
 * Runs Node to its end, with an empty store of features. `onMemory` hears its resident megabytes
 * several times a second.
 */
export async function runProbed(args: string[], onMemory?: (megabytes: number) => void) {
  const store = await mkdtemp(join(tmpdir(), "pairfit-features-"));
  const start = performance.now();
  const child = spawn(process.execPath, ["--import", MEMORY_PROBE, ...args], {
    env: { ...process.env, PAIRFIT_CACHE: store },
    stdio: ["ignore", "pipe", "pipe", "pipe"],
  });
  let peakMb = NaN;
  createInterface(child.stdio[3]).on("line", (line) => {
    const [now, peak] = line.split(" ").map((bytes) => Number(bytes) / 1e6);
    peakMb = peak;
    onMemory?.(now);
  });
  const [stdout, stderr, [status]] = await Promise.all([
    text(child.stdout),
    text(child.stderr),
    once(child, "close"),
  ]);
  const ms = performance.now() - start;
  await rm(store, { recursive: true });
  if (status !== 0) throw new Error(`node ${args.join(" ")} failed:\n${stderr}`);
  return { stdout, ms, peakMb };
}

/** The library as users get it. Run from its source, every closure would pay for tsx's name keeping. */
export async function builtFit() {
  return (await import(new URL("../../../dist/library/index.js", import.meta.url).href)).fit;
}
