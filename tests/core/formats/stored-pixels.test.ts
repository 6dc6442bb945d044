import { describe, expect, it } from "vitest";
import { readPair } from "../../../core/formats/formats.ts";
import { toShown, toStored } from "../../../core/orientation.ts";
import { pointsToRows } from "../../../core/points.ts";
import type { PairDocument } from "../../../core/project/document.ts";
import { FRESH_HISTORY, record, reverted, undo } from "../../../core/project/history.ts";
import { setPhoto } from "../../../core/project/photo-edits.ts";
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

const reference = (orientation: number, size = { width: 48, height: 64 }) => ({
  name: "photo.jpg",
  path: null,
  sha256: String(orientation).repeat(64),
  ...size,
  orientation,
});

const attach = (document: PairDocument, [first, second]: number[], size?) =>
  setPhoto(setPhoto(document, 0, reference(first, size)), 1, reference(second, size));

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
    expect(photoSources[1]).toEqual({ kind: "path", path: "día/b.jpg" });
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
    ["../right/a.jpg", "different names"],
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
      attach((await open(files[0])).document, [8, 2], { width: 64, height: 48 }).points.coordinates,
      document.points.coordinates,
    );
  });
});

describe("a pair from a panorama", () => {
  const LINES = [
    'i w64 h48 f3 v112 r0 p0 y0 a0 b-0.012 c0 d2 e0 Vm5 n"shots/a.jpg"',
    'i w64 h48 f3 v=0 r90 p1 y17 a0 b=0 c0 d=0 e0 n"shots/b v9.jpg"',
    'i w64 h48 f3 v=1 r90 p0 y34 a0 b=0 c0 d=0 e0 n"shots/c.jpg"',
    "c n0 N1 x5 y6 X7 Y8 t0",
    "c n2 N1 x3 y4 X1 Y2 t0",
    "c n1 N2 x9 y9 X9 Y9 t3",
    "#hugin_blender enblend",
  ];
  const PANORAMA = textFile(LINES.join("\n"), "p.pto");
  const rows = ({ points }: PairDocument) => pointsToRows(points);
  const linesOf = async (document: PairDocument, more = {}) =>
    textOf((await write("out.pto", document, more)).files[0]).match(/^[ic#].*/gm)!;

  /** Saved as a project, and opened again. */
  async function withoutPhotos() {
    const { document } = await open(PANORAMA, { pair: "1-2" });
    return (await open((await write("p.pairfit", document)).files[0])).document;
  }

  it("keeps the names, sizes and lens of photos that are absent", async () => {
    expect((await linesOf(await withoutPhotos())).slice(2)).toEqual([
      'i w64 h48 f3 v112 r90 p1 y17 a0 b-0.012 c0 d2 e0 n"shots/b v9.jpg"',
      'i w64 h48 f3 v112 r90 p0 y34 a0 b-0.012 c0 d2 e0 n"shots/c.jpg"',
      "c n0 N1 x1 y2 X3 Y4 t0",
    ]);
  });

  it("moves onto turned photos that are attached later, replaced, or lost again", async () => {
    const turned = attach(await withoutPhotos(), [6, 8]);
    expect(rows(turned)).toEqual([[45, 1, 4, 60]]);
    expect(rows(attach(turned, [6, 8]))).toEqual(rows(turned));
    expect(rows(attach(turned, [8, 6]))).toEqual([[2, 62, 43, 3]]);
    // Copies whose pixels an editor has rotated look the same.
    expect(rows(attach(turned, [1, 1]))).toEqual(rows(turned));
    expect(await linesOf(turned)).toEqual(await linesOf(await withoutPhotos()));
  });

  it("moves its cameras too, and scales to the originals of resized images", async () => {
    const principalPoints = [
      [31.5, 23.5],
      [0, 0],
    ] as const;
    const document = { ...(await withoutPhotos()), focal: [50, 60] as const, principalPoints };
    const large = attach(document, [6, 6], { width: 96, height: 128 });
    expect(rows(large)).toEqual([[90.5, 2.5, 86.5, 6.5]]);
    expect([large.focal, large.principalPoints?.[0]]).toEqual([
      [100, 120],
      [47.5, 63.5],
    ]);
  });

  it("scales by a few percent too, but not from a size that an export made up", async () => {
    const size = { width: 68, height: 51 };
    expect(rows(attach(await withoutPhotos(), [1, 1], size))[0][0]).toBe((1.5 * 68) / 64 - 0.5);
    const { document } = await open(textFile("63,47,63,47\n"));
    for (const name of ["out.pto", "out.db"]) {
      const guessed = (await open((await write(name, document)).files[0])).document;
      expect(rows(attach(guessed, [1, 1], size))).toEqual(rows(document));
    }
  });

  it("stays as it is if it was matched in upright copies", async () => {
    const document = await withoutPhotos();
    expect(rows(attach(document, [6, 6], { width: 64, height: 48 }))).toEqual(rows(document));
  });

  it("moves back with an undo, but not with a revert, which keeps the photos", async () => {
    const document = await withoutPhotos();
    const turned = attach(document, [6, 6]);
    const project = record({ document, history: FRESH_HISTORY }, { description: "" }, turned);
    expect(undo(project).document).toEqual(document);
    expect(reverted(project)).toEqual(turned);
  });

  it("replaces only its own control points when it is written back", async () => {
    const document = attach(await withoutPhotos(), [6, 6]);
    expect(
      await linesOf(document, { existing: { bytes: PANORAMA.bytes, photoPaths: [] } }),
    ).toEqual(LINES.with(4, "c n1 N2 x1 y2 X3 Y4 t0"));
    const other = { bytes: textFile(LINES[0]).bytes, photoPaths: [] };
    expect(await linesOf(document, { existing: other })).toEqual(await linesOf(document));
  });
});
