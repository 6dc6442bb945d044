import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { InputError, Pair } from "../../host/library/index.ts";
import { folderWith } from "./fixtures/files.ts";
import { photoPair, table } from "./fixtures/samples.ts";

test("reads a file in memory, fits it, and writes over no input", async () => {
  const at = folderWith({ "rows.csv": table() });
  const read = await Pair.read({ name: "rows.csv", bytes: Buffer.from(table()) });
  expect(read.structures).toMatchObject([{ name: "Plane 1", size: 40 }, { size: 40 }]);

  const stages: string[] = [];
  const one = await read.fit({ count: 1, onProgress: ({ stage }) => stages.push(stage) });
  expect([one.structures.length, read.structures.length]).toEqual([1, 2]);
  expect(stages).toContain("Drawing hypotheses");
  expect((await one.motion()).missing).toContain("focal length");
  await expect(one.masks()).rejects.toThrow("need both photos");

  const { paths, leftOut } = await one.write(at("one.txt"));
  expect([paths, leftOut]).toEqual([[at("one.txt")], expect.arrayContaining(["models"])]);
  const onDisk = await Pair.read(at("rows.csv"));
  await expect(onDisk.write(at("rows.csv"), { overwrite: true })).rejects.toThrow("is an input");
});

test("refuses bad options and files by name, and stops when it is told to", async () => {
  const [first, second] = photoPair();
  const at = folderWith({ "a.pgm": first, "b.pgm": second, "rows.csv": table() });
  const refusal = await Pair.match(at("a.pgm"), at("b.pgm"), { maxFeatures: 0 }).catch((it) => it);
  expect(refusal).toBeInstanceOf(InputError);
  expect(refusal.message).toContain("maxFeatures");
  await expect(Pair.match(at("a.pgm"), at("gone.png"))).rejects.toThrow("gone.png");
  await expect(Pair.read(at("rows.csv"), { focal: -1 })).rejects.toThrow("focal");

  const pair = await Pair.read(at("rows.csv"));
  await expect(pair.fit({ detail: 3 })).rejects.toThrow("detail");
  await expect(pair.write(at("b.npz"), { signal: AbortSignal.abort() })).rejects.toThrow("abort");
  expect(existsSync(at("b.npz"))).toBe(false);
});
