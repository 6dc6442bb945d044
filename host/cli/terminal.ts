/** Results go to standard output; warnings, errors and progress to standard error. */
import { writeFileSync } from "node:fs";
import { Socket } from "node:net";
import type { ReportProgress } from "../../core/progress.ts";
import { writing } from "../storage/files/disk.ts";

/** The first write to standard output that failed. Nothing is written after it. */
let failure: Error | undefined;

export function printBytes(data: Uint8Array | string): void {
  if (failure) return;
  // A pipe or a terminal. For a file, `process.stdout` takes a short write for a whole one.
  if (process.stdout instanceof Socket) return void process.stdout.write(data);
  try {
    writeFileSync(1, data);
  } catch (error) {
    failure = error as Error;
  }
}

export function print(text: string): void {
  printBytes(`${text}\n`);
}

export function printJson(value: unknown): void {
  print(JSON.stringify(value));
}

/** A table with its first column flush left and the others flush right. */
export function alignColumns(rows: readonly (readonly string[])[]): string {
  const widths = rows[0].map((_, i) => Math.max(...rows.map((row) => row[i]?.length ?? 0)));
  const align = (cell: string, i: number): string =>
    i === 0 ? cell.padEnd(widths[i]) : cell.padStart(widths[i]);
  return rows.map((row) => row.map(align).join("  ").trimEnd()).join("\n");
}

export function warn(message: string): void {
  process.stderr.write(`warning: ${message}\n`);
}

export function printError(message: string): void {
  process.stderr.write(`error: ${message}\n`);
}

/** A reader that stops early, such as `head`, is no fault. Nor does a lost warning stop the work. */
export function watchOutput(): void {
  process.stderr.on("error", () => {});
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE" && error.code !== "ERR_STREAM_DESTROYED") failure ??= error;
  });
}

/** Waits for a slow reader: leaving sooner would cut the output off. */
export async function flushOutput(): Promise<void> {
  for (const stream of [process.stdout, process.stderr]) {
    if (stream instanceof Socket) await new Promise((resolve) => stream.write("", resolve));
  }
}

/** Throws an `InputError` unless all that was printed has been written. */
export async function checkPrinted(): Promise<void> {
  await flushOutput();
  await writing("Standard output", async () => {
    if (failure) throw failure;
  });
}

const BAR_CELLS = 24;
const CLEAR_LINE = "\r\u001b[K";

/** Shows a bar on standard error while `work` runs, if that is a terminal, and then wipes it. */
export async function withProgressBar<Result>(
  work: (onProgress: ReportProgress) => Promise<Result>,
): Promise<Result> {
  if (!showsProgress()) return work(() => {});
  let shown = "";
  try {
    return await work(({ stage, fraction }) => {
      const filled = Math.round(fraction * BAR_CELLS);
      const bar = "█".repeat(filled).padEnd(BAR_CELLS, "░");
      const line = `${bar} ${String(Math.round(fraction * 100)).padStart(3)}% ${stage}`;
      if (line === shown) return;
      shown = line;
      // A line that wrapped could not be wiped.
      process.stderr.write(CLEAR_LINE + line.slice(0, (process.stderr.columns || 80) - 1));
    });
  } finally {
    wipeProgressBar();
  }
}

/** Makes room for a message. The next report draws the bar again. */
export function wipeProgressBar(): void {
  if (showsProgress()) process.stderr.write(CLEAR_LINE);
}

export function showsProgress(): boolean {
  return process.stderr.isTTY && process.env.TERM !== "dumb";
}
