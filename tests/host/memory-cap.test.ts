import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { deflateSync } from "node:zlib";
import { expect, test } from "vitest";
import { writeV5 } from "../../core/formats/matlab/write-v5.ts";
import { CLI } from "../support/run-cli.ts";
import { folderWith } from "./fixtures/files.ts";

const CAP = `--data=${600 * 2 ** 20}`;
/** Only Linux has `prlimit`. There, its absence fails the test. */
const canCap = process.platform === "linux";
if (!canCap) console.warn("Skipping tests under a cap on memory: they need Linux's prlimit.");

const words = (...values: number[]) => Buffer.from(Uint32Array.from(values).buffer);

/** A MAT file whose array `y` declares this shape of doubles, and holds so many zeros. */
function bomb(shape: [number, number, number], zeros: number) {
  const size = 8 * shape[0] * shape[1] * shape[2];
  const head = words(6, 8, 6, 0, 5, 12, ...shape, 0, 0x1_0001, "y".charCodeAt(0), 9, size);
  const packed = deflateSync(
    Buffer.concat([words(14, head.length + size), head, Buffer.alloc(zeros)]),
    { level: 0 },
  );
  return Buffer.concat([writeV5([]), words(15, packed.length), packed]);
}

test.skipIf(!canCap).each([
  [[3, 200_000, 500], "limit of 2 GiB"],
  [[3, 200_001, 400], "limit of 200,000"],
  [[3, 200_000, 400], "not enough memory"],
  [[3, 10, 2], "not of its declared size"],
] as const)("under a cap on memory, tracks of %j get a sentence", (shape, sentence) => {
  const path = folderWith({})("bomb.mat");
  writeFileSync(path, bomb([...shape], 4_000_000));
  const { error, status, stderr } = spawnSync("prlimit", [CAP, process.execPath, CLI, "fit", path]);
  if (error) throw error;
  expect([status, String(stderr)]).toEqual([1, expect.stringMatching(`^error: .*${sentence}`)]);
});
