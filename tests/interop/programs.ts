/** Runs programs that we did not write. On Debian: see "Checked against" in docs/formats.md. */
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import type { NamedBytes } from "../../core/formats/format.ts";

/** Debian's packages install for the system's Python, which need not be the first on the path. */
export const PYTHON =
  process.env.PYTHON ?? (process.platform === "linux" ? "/usr/bin/python3" : "python");

/** A folder of these files that lasts for one test. A missing program fails the test. */
export function workspace(files: readonly NamedBytes[]) {
  const folder = mkdtempSync(join(tmpdir(), "pairfit-interop-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const { name, bytes } of files) writeFileSync(join(folder, name), bytes);
  const run = (program: string, ...args: string[]) =>
    execFileSync(program, args, {
      cwd: folder,
      encoding: "utf8",
      stdio: "pipe",
      env: { ...process.env, QT_QPA_PLATFORM: "offscreen" },
    });
  return {
    run,
    /** Runs the lines, and gives the value of the last, which is an expression. */
    python(...lines: string[]) {
      const result = `print(json.dumps(${lines.at(-1)}, default=lambda array: array.tolist()))`;
      const script = ["import json, numpy as np", ...lines.slice(0, -1), result].join("\n");
      return JSON.parse(run(PYTHON, "-c", script));
    },
    octave: (script: string) => run("octave-cli", "--norc", "--no-history", "--eval", script),
    read: (name: string): NamedBytes => ({ name, bytes: readFileSync(join(folder, name)) }),
  };
}
