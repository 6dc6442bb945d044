import { describe, expect, it } from "vitest";
import { alignWithPhotos } from "../../../core/formats/align.ts";
import { readPair } from "../../../core/formats/formats.ts";
import { toShown, toStored } from "../../../core/orientation.ts";
import { pointsToRows } from "../../../core/points.ts";
import {
  curatedDocument,
  expectClose,
  fixture,
  open,
  photo,
  refusal,
  SAMPLE,
  textFile,
  textOf,
  write,
} from "./samples.ts";

const oneMatch = async () => (await open(textFile("10,20,30,40\n"))).document;

describe("EXIF orientation", () => {
  // Where the stored pixel (1, 0) is shown in a photo of 10 × 20, by the standard's table.
  it.each([
    [1, 1, 0],
    [2, 8, 0],
    [3, 8, 19],
    [4, 1, 19],
    [5, 0, 1],
    [6, 9, 1],
    [7, 9, 18],
    [8, 0, 18],
  ])("%i", (orientation, x, y) => {
    const size = { width: 10, height: 20, orientation };
    expect(toShown(size, 1, 0)).toEqual([x, y]);
    expect(toStored(size, x, y)).toEqual([1, 0]);
  });
});

describe("COLMAP", () => {
  it("reads a database in write-ahead mode, and leaves its bytes alone", async () => {
    const file = fixture("colmap.db");
    const { document, photoSources } = await open(file);
    expect(pointsToRows(document.points)).toEqual(SAMPLE.rows);
    expect(photoSources[1]).toEqual({ kind: "path", path: "día/b.jpg", ignoresOrientation: true });
    expect(file).toEqual(fixture("colmap.db"));
  });

  it("finds matches that are still in the log, and offers a choice", async () => {
    const needs = { readBeside: async (name: string) => fixture(name).bytes };
    expect(await readPair(fixture("colmap.db"), {}, needs)).toEqual({
      kind: "choice",
      pairs: [
        { key: "1-2", title: "a.jpg and b.jpg", matchCount: 12 },
        { key: "1-3", title: "a.jpg and c.jpg", matchCount: 2 },
      ],
    });
    expect((await open(fixture("colmap.db"), { pair: "1-3" }, needs)).document.points.count).toBe(
      2,
    );
    expect(await refusal(fixture("colmap.db"), { pair: "7-8" })).toContain("--pair one of 1-2");
  });

  it("ignores a transaction that was not written whole", async () => {
    const torn = fixture("colmap.db-wal").bytes;
    torn[torn.length - 1] ^= 1;
    expect((await readPair(fixture("colmap.db"), {}, { readBeside: async () => torn })).kind).toBe(
      "pair",
    );
  });

  it("writes stored pixels with the corner at the origin", async () => {
    const photos = [photo("../in/a.jpg"), photo("b.jpg", { orientation: 6 })] as const;
    const { files } = await write("list.txt", await oneMatch(), { to: "colmap", photos });
    expect(files.map(({ name }) => name)).toEqual(["list.txt", "a.jpg.txt", "b.jpg.txt"]);
    expect(files.map(textOf)).toEqual([
      "a.jpg b.jpg\n0 0\n\n",
      `1 128\n10.5 20.5 1 0${" 0".repeat(128)}\n`,
      `1 128\n40.5 33.5 1 0${" 0".repeat(128)}\n`,
    ]);
  });

  it.each([
    ["my photo.jpg", "has a space"],
    ["right/a.jpg", "different names"],
  ])("cannot write %s", async (path, message) => {
    const photos = [photo("a.jpg"), photo(path)] as const;
    await expect(write("list.txt", await oneMatch(), { to: "colmap", photos })).rejects.toThrow(
      message,
    );
  });
});

describe("Hugin", () => {
  const IMAGES = ["C:\\a b\\été.jpg", "b.jpg", "c.jpg"]
    .map((path) => `i w64 h48 v=0 n"${path}"\r\n`)
    .join("");
  const project = (...points: string[]) => textFile(IMAGES + points.join("\r\n"), "p.pto");
  const PROJECT = project(
    "c n0 N1 x1 y2 X3 Y4 t0",
    "c n2 N1 x0 y0 X0 Y0 t0",
    "c n1 N0 x5 y6 X7 Y8.5 t0",
    "c n0 N1 x9 y9 X9 Y9 t2",
  );

  it("offers its pairs, turns reversed points round and reports lines", async () => {
    expect(await readPair(PROJECT)).toMatchObject({
      pairs: [{ key: "0-1", title: "été.jpg and b.jpg", matchCount: 2 }, { key: "1-2" }],
    });
    const { document, photoSources, warnings } = await open(PROJECT, { pair: "0-1" });
    expect(pointsToRows(document.points)).toEqual([
      [1, 2, 3, 4],
      [7, 8.5, 5, 6],
    ]);
    expect(photoSources[0]).toMatchObject({ path: "C:\\a b\\été.jpg" });
    expect(warnings).toEqual([expect.stringContaining("mark lines")]);
  });

  it.each([
    ["c n0 N1 x1 y X3 Y4 t0", "line 4 is a control point with no number for y"],
    ["c n0 N3 x1 y2 X3 Y4 t0", "line 4 names image 3"],
    ["", "3 images but has no control points"],
  ])("refuses %j", async (line, message) => {
    expect(await refusal(project(line))).toContain(message);
  });

  it("reads back its own project on turned photos, and never puts labels in t", async () => {
    const document = curatedDocument();
    const photos = [
      photo("a b.jpg", { orientation: 8 }),
      photo("建物.jpg", { orientation: 2 }),
    ] as const;
    const { files, leftOut } = await write("out.pto", document, { photos });
    expect(textOf(files[0])).toContain("i w48 h64 ");
    expect(textOf(files[0]).match(/ t0$/gm)).toHaveLength(45);
    expect(leftOut).toContain("labels");
    expectClose(
      alignWithPhotos(await open(files[0]), photos, {}).points.coordinates,
      document.points.coordinates,
    );
  });
});
