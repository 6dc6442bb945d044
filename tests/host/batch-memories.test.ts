import { expect, test } from "vitest";
import { spawnCli } from "../support/run-cli.ts";
import { folderWith } from "./fixtures/files.ts";
import { photoPair } from "./fixtures/samples.ts";

const PAIRS = 5;

test("a batch of photos with masks makes no WebAssembly memory after its first pair", async () => {
  const photos = Array.from({ length: PAIRS }, (_, pair) =>
    photoPair(pair).map((photo, view) => [`in/p${pair}_${"ab"[view]}.pgm`, photo]),
  );
  const at = folderWith(Object.fromEntries(photos.flat()));
  const probe = new URL("./fixtures/report-memories.mjs", import.meta.url);
  const env = { NODE_OPTIONS: `--import ${probe.href}` };
  const command = "batch in -o out --jobs 1 --hypotheses 200 --to mask";
  const { status, stderr } = await spawnCli(command.split(" "), at(), [], env);

  const made = stderr.split(": done").map((lines) => lines.split("new memory").length - 1);
  expect([status, made.length]).toEqual([0, PAIRS + 1]);
  // The decoder, the detector, the matcher and the fitter: the probe reaches their threads.
  expect(made[0]).toBeGreaterThanOrEqual(4);
  expect(made.slice(1)).toEqual(new Array(PAIRS).fill(0));
});
