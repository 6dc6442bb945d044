/** The pairs that a batch could not fit, from the tables that it left in its folder of results. */
import { readFile } from "node:fs/promises";
import Papa from "papaparse";
import { statOrNull } from "../files/disk.ts";
import type { Child } from "../files/file-kind.ts";

export interface BatchFailure {
  readonly cause: string;
  /** When the batch reported it, in milliseconds since 1970. */
  readonly time: number;
}

const SUMMARY_NAME = /^summary(-\d+-of-\d+)?\.csv$/i;

/** By title. Where shards and a whole run have each left a table, the newest row of a pair counts. */
export async function batchFailuresIn(
  children: readonly Child[],
): Promise<Map<string, BatchFailure>> {
  const tables = await Promise.all(
    children
      .filter(({ kind, name }) => kind === "data" && SUMMARY_NAME.test(name))
      .map(async ({ path }) => ({
        time: (await statOrNull(path))?.mtimeMs ?? 0,
        text: await readFile(path, "utf8").catch(() => ""),
      })),
  );
  const failures = new Map<string, BatchFailure>();
  for (const { time, text } of tables.sort((a, b) => a.time - b.time)) {
    const rows = Papa.parse<Partial<Record<string, string>>>(text, {
      header: true,
      skipEmptyLines: true,
      // The batch puts a quote before text that a spreadsheet would run as a formula.
      transform: (cell) => cell.replace(/^'(?=[=+\-@\t\r])/, ""),
    }).data;
    for (const { pair, status, message = "" } of rows) {
      if (!pair) continue;
      if (status === "failed") failures.set(pair, { cause: message, time });
      else failures.delete(pair);
    }
  }
  return failures;
}
