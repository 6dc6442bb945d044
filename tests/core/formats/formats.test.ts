import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { gzipSync } from "node:zlib";
import { zipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { blankDocument } from "../../../core/project/document.ts";
import { formatFor, readPair } from "../../../core/formats/formats.ts";
import { pointsFromRows } from "../../../core/points.ts";
import { generateMatches } from "../../generators/generate-matches.ts";
import { generateCircles, generateLines } from "../../../core/synthetic/generate-shapes.ts";
import { hasPublicData, publicData, publicNames } from "../../support/public-data.ts";
import { curatedDocument, fixture, open, refusal, textOf, write } from "./samples.ts";

describe("choosing a format", () => {
  it("goes by content when the name misleads", async () => {
    expect((await open({ ...fixture("v7.mat"), name: "download.csv" })).format).toBe("mat");
    expect(
      (await open({ name: "ascii.mat", bytes: Buffer.from("1 2 3 4\n") })).document.points.count,
    ).toBe(1);
  });

  it("writes by extension, or by name", () => {
    const names = [
      formatFor("a.CSV"),
      formatFor("a.txt"),
      formatFor("a.txt", "colmap"),
      formatFor("a.yaml"),
      formatFor("a.db"),
      formatFor("a.db", "colmap"),
    ];
    expect(names.map(({ name }) => name)).toEqual([
      "csv",
      "txt",
      "colmap",
      "opencv",
      "colmap-db",
      "colmap-db",
    ]);
    for (const name of ["a.npy", "a"]) expect(() => formatFor(name)).toThrow("--to");
    expect(() => formatFor("a.csv", "xlsx")).toThrow('"xlsx"');
  });

  it.each([
    ["empty", new Uint8Array()],
    ["a photo", Buffer.from("\xff\xd8\xff\xe0", "latin1")],
    ["ffmpeg -i matches.dat", Buffer.from("\0\0\0 ftypisom")],
    ["a video", Buffer.from("\x1aE\xdf\xa3", "latin1")],
    ["a photo", Buffer.from("\0\0\0 ftypheic")],
    ["workbook", zipSync({ "[Content_Types].xml": new Uint8Array() })],
    ["Unpack it", gzipSync("1,2,3,4\n")],
    ["save -v7", Buffer.from("# Created by Octave 7.3.0\n# name: data\n 1 2 3 4\n")],
    ["not text", Uint8Array.of(7, 7, 0, 0, 200, 0)],
  ])("says %j of a file that no format reads", async (message, bytes) => {
    expect(await refusal({ name: "matches.dat", bytes })).toContain(message);
  });
});

it.each(["csv", "txt", "mat", "npz"])(
  "unlabelled rows come back from a .%s unlabelled",
  async (extension) => {
    const { points } = swappedCards();
    const { files } = await write(`x.${extension}`, blankDocument(points, "homography"));
    expect((await open(files[0])).document).toMatchObject({ points, labelSource: "none" });
  },
);

/** Two flat objects that changed places. */
function swappedCards() {
  const labels = Int32Array.from({ length: 50 }, (_, row) => 1 + (row % 2));
  const rows = Array.from(labels, (label, row) => {
    const [x, y] = [(row * 37) % 100, (row * 61) % 97];
    return label === 1 ? [x, y, x + 300, y] : [x + 300, y, x, y];
  });
  return { points: pointsFromRows(rows, 4), labels };
}

describe("a file that names no model", () => {
  it.each([
    ["homography", generateMatches({ model: "homography", sizes: [60, 60], noise: 1 })],
    ["fundamental", generateMatches({ model: "fundamental", sizes: [60, 60] })],
    ["fundamental", swappedCards()],
    ["line", generateLines({ count: 3 })],
    ["circle", generateCircles({ count: 3 })],
  ])("opens as %s if its labels say so", async (model, { points, labels }) => {
    const { files } = await write("x.csv", {
      ...blankDocument(points, "line"),
      labels,
      labelSource: "file",
    });
    const { document } = await open(files[0]);
    expect(document.model).toBe(model);
    expect(new Set(document.structures.map(({ fitted }) => Boolean(fitted)))).toEqual(
      new Set([true]),
    );
    const unfitted = (await open(files[0], {}, { models: false })).document;
    expect(unfitted.model).toBe(points.dimension === 2 ? "line" : "homography");
    expect(unfitted.structures.some(({ fitted }) => fitted)).toBe(false);
  });
});

it("writes OpenCV's dialect of YAML", async () => {
  const text = textOf((await write("x.yml", curatedDocument())).files[0]);
  expect(text).toMatch(/^%YAML:1.0\n---\nmodel: "homography"\n/);
  expect(text).toContain('name: "=Façade <b>\\"north\\", 建物"');
  expect(text).toMatch(
    /H: !!opencv-matrix\s+rows: 3\s+cols: 3\s+dt: d\s+data: \[ 1.02, 0.05, 3., -0.03,/,
  );
});

describe.skipIf(!hasPublicData)("public files", () => {
  const load = (...parts: string[]) => ({
    name: basename(parts.at(-1)!),
    bytes: readFileSync(publicData(...parts)),
  });

  it("AdelaideRMF's bonhall, with its photos", async () => {
    const { document, photoSources } = await open(load("adelaide/homography/bonhall.mat"));
    expect([document.model, document.points.count, document.structures.length]).toEqual([
      "homography",
      1068,
      6,
    ]);
    expect(photoSources[1]).toMatchObject({ image: { width: 653, height: 490, channels: 3 } });
  });

  it("a Hopkins155 sequence", async () => {
    const { points } = (await open(load("hopkins/1R2RC_truth.mat"))).document;
    expect([points.count, points.dimension]).toEqual([459, 58]);
  });

  it("SciPy's MAT files each say what they hold", async () => {
    for (const name of publicNames("formats/mat")) {
      expect(await refusal(load("formats/mat", name))).toMatch(/it holds \w+ \(.*Expected data/);
    }
  });

  it.each(["formats/colmap/database.db", "formats/pto/panorama.pto"])(
    "%s offers its pairs",
    async (path) => {
      const reading = await readPair(load(path));
      const { key, matchCount } = (reading.kind === "choice" ? reading.pairs : [])[20];
      expect((await open(load(path), { pair: key })).document.points.count).toBe(matchCount);
    },
  );
});
