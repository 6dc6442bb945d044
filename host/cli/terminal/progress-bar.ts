import type { ReportProgress } from "../../../core/progress.ts";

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
