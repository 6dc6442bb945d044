import { decode } from "fast-png";
import { existsSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { runCli } from "../support/run-cli.ts";
import { folderWith } from "./fixtures/files.ts";
import { HEIGHT, photoPair, table, WIDTH } from "./fixtures/samples.ts";

test("batch and convert write the masks of the photo that is asked for", async () => {
  const [first, second] = photoPair();
  const at = folderWith({ "in/p1.pgm": first, "in/p2.pgm": second });
  await runCli(["batch", "in", "-o", "out", "--jobs", "1", "--to", "mask"], at());
  await runCli(["convert", "out/in.pairfit", "two.png", "--to", "mask", "--view", "2"], at());
  expect(existsSync(at("out/in.view2.mask.png"))).toBe(false);

  const [one, two] = ["out/in.mask.png", "two.png"].map((name) => {
    const { width, height, data } = decode(readFileSync(at(name)));
    expect([width, height]).toEqual([WIDTH, HEIGHT]);
    return [2, 60, 120, 180].map((x) => data[80 * WIDTH + x]);
  });
  const [, left, , right] = one;
  expect([left, right].sort()).toEqual([1, 2]);
  // The halves move apart: the first photo's margin leaves the second, where a gap opens.
  expect(one[0]).toBe(0);
  expect(two).toEqual([left, left, 0, right]);
});

test("masks need photos, and --view needs masks", async () => {
  const at = folderWith({ "rows.csv": table() });
  const alone = await runCli(["fit", "rows.csv", "--to", "mask", "-o", "m.png"], at());
  expect(alone).toMatchObject({ status: 1, stderr: expect.stringContaining("--photos") });
  const stray = await runCli(["fit", "rows.csv", "-o", "m.png", "--view", "2"], at());
  expect(stray).toMatchObject({ status: 2, stderr: expect.stringContaining("--to mask") });
  expect(existsSync(at("m.png"))).toBe(false);
});
