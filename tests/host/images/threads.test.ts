import { execFile } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";

test("the decoder works in threads, stops with them, and lets the process end", async () => {
  const script = join(import.meta.dirname, "decode-in-threads.mjs");
  const { stdout, stderr } = await promisify(execFile)(process.execPath, [script]);
  expect({ stdout, stderr }).toEqual({ stdout: "worker 37\nmain 37\n", stderr: "" });
});
