import { describe, expect, it } from "vitest";
import { readPair } from "../../../core/formats/formats.ts";
import { readV5 } from "../../../core/formats/matlab/read-v5.ts";
import { writeV5 } from "../../../core/formats/matlab/write-v5.ts";
import { transpose } from "../../../core/geometry/matrix3.ts";
import { transfer } from "../../../core/geometry/two-view.ts";
import { pointsToRows } from "../../../core/points.ts";
import {
  curatedDocument,
  expectClose,
  fixture,
  open,
  photo,
  refusal,
  SAMPLE,
  write,
} from "./samples.ts";

/** An uncompressed version 5 file of doubles, with the most significant byte first. */
function bigEndianV5(variables: Record<string, { shape: number[]; values: number[] }>) {
  const words = (...values: number[]) => Buffer.from(Uint32Array.from(values).buffer).swap32();
  const elements = Object.entries(variables).flatMap(([name, { shape, values }]) => {
    const content = Buffer.concat([
      words(6, 8, 6, 0, 5, 8, ...shape, 1, name.length),
      Buffer.from(name.padEnd(8, "\0")),
      words(9, 8 * values.length),
      Buffer.from(Float64Array.from(values).buffer).swap64(),
    ]);
    return [words(14, content.length), content];
  });
  return Buffer.concat([Buffer.from(`${"MATLAB 5.0 MAT-file".padEnd(124)}\x01\0MI`), ...elements]);
}

describe("reading", () => {
  it.each([
    "v4",
    "v5",
    "v7",
    "v73",
    "transposed-single",
    "integer",
    "two-arrays",
    "struct",
    "two-cells",
  ])("%s.mat", async (name) => {
    const { document, warnings } = await open(fixture(`${name}.mat`));
    expect(pointsToRows(document.points)).toEqual(SAMPLE.rows);
    expect([...document.labels]).toEqual(SAMPLE.labels);
    expect(warnings).toEqual([]);
  });

  it("a big-endian file", async () => {
    const data = { shape: [4, 12], values: SAMPLE.rows.flat().map((value) => value + 1) };
    const { document } = await open({ name: "sun.mat", bytes: bigEndianV5({ data }) });
    expect(pointsToRows(document.points)).toEqual(SAMPLE.rows);
  });

  it.each(["v7", "v73"])("the photos and scores of %s.mat", async (name) => {
    const { document, photoSources } = await open(fixture(`${name}.mat`));
    expect(document.scores![5]).toBe(1.25);
    const ramp = (length: number, step: number) => Uint8Array.from({ length }, (_, i) => i * step);
    expect(photoSources).toMatchObject([
      { name: `${name}1.png`, image: { width: 3, height: 2, channels: 3, pixels: ramp(18, 1) } },
      { name: `${name}2.png`, image: { width: 3, height: 2, channels: 1, pixels: ramp(6, 3) } },
    ]);
    expect((await open(fixture(`${name}.mat`), {}, { photos: false })).photoSources).toEqual([
      null,
      null,
    ]);
  });

  it("Hopkins155's tracks, in pixels", async () => {
    const { document } = await open(fixture("tracks_truth.mat"));
    expect(document.model).toBe("motion");
    expect(pointsToRows(document.points)).toEqual(
      SAMPLE.rows.map((row) => [...row, row[0] + 2, row[1] + 3]),
    );
    expect([...document.labels]).toEqual(SAMPLE.labels.map((label) => label + 1));
  });

  it.each([
    ["cells.mat", "matches-2", ["matches{1}", "matches{2}"]],
    ["structs.mat", "scenes-2", ["scenes(1)", "scenes(2)"]],
    ["structs-v73.mat", "scenes-2", ["scenes(1)", "scenes(2)", "single", "views"]],
    ["structs-v73.mat", "single", ["scenes(1)", "scenes(2)", "single", "views"]],
  ])("offers the pairs of %s, and opens %s", async (name, pair, titles) => {
    expect(await readPair(fixture(name))).toMatchObject({
      pairs: titles.map((title, index) => ({ title, matchCount: index === 0 ? 9 : 12 })),
    });
    const { document } = await open(fixture(name), { pair });
    expect(pointsToRows(document.points)).toEqual(SAMPLE.rows);
    expect([...document.labels]).toEqual(SAMPLE.labels);
  });

  it("says what another file holds", async () => {
    expect(await refusal(fixture("other.mat"))).toContain(
      "holds camera (struct) and note (text); camera has focal (1 × 1). Expected data",
    );
  });

  it.each([
    [{ data: { shape: [4, 2], values: [1, 2, 3, 4, 5, NaN, 7, 8] } }, "entry 2 of data has NaN"],
    [{ data: { shape: [6, 1], values: [1, 2, 3, 4, 5, 6] } }, "data (6 × 1), where"],
    [
      { data: { shape: [4, 1], values: [1, 2, 3, 4] }, label: { shape: [1, 2], values: [1, 1] } },
      "label (1 × 2)",
    ],
  ])("refuses bad arrays, case %#", async (variables, message) => {
    expect(await refusal({ name: "bad.mat", bytes: bigEndianV5(variables) })).toContain(message);
  });

  it("notices a flipped bit in compressed data", async () => {
    const values = Float64Array.from({ length: 400 }, (_, i) => Math.sin(i));
    const bytes = writeV5([{ name: "data", shape: [4, 100], values }]);
    bytes[bytes.length - 100] ^= 1;
    expect(await refusal({ name: "flipped.mat", bytes })).toContain("damaged");
  });
});

describe("writing", () => {
  it("moves the points and the homographies to MATLAB's origin alike", async () => {
    const document = curatedDocument();
    const arrays = readV5((await write("out.mat", document)).files[0].bytes);
    const values = (name: string) => arrays.find((array) => array.name === name)!.values();
    const [x1, y1, one, x2, y2] = values("data");
    expectClose([x1 - 1, y1 - 1, one], [...document.points.coordinates.subarray(0, 2), 1]);
    expectClose(transfer(transpose(values("H").subarray(0, 9)), x1, y1), [x2, y2]);
    expect([...values("model_labels")]).toEqual([1, 4]);
  });

  it("embeds the photos, and says so when it cannot", async () => {
    const photos = [photo("a.jpg"), photo("b.jpg", { width: 5 })] as const;
    const { files, leftOut } = await write("out.mat", curatedDocument(), { photos });
    expect(leftOut).toEqual([]);
    expect((await open(files[0])).photoSources).toMatchObject([
      { image: await photos[0].decode() },
      { image: await photos[1].decode() },
    ]);
    expect((await write("out.mat", curatedDocument())).leftOut).toEqual(["photos"]);
  });

  it("still opens after a script has dropped rows and left our extras behind", async () => {
    const arrays = readV5((await write("out.mat", curatedDocument())).files[0].bytes).map(
      (array) => {
        const { name, shape, kind } = array;
        const values = new Float64Array(array.values());
        if (kind === "text") return { name, shape, values: String.fromCharCode(...values) };
        const isCut = ["data", "label", "score"].includes(name);
        return isCut
          ? { name, shape: [shape[0], 9], values: values.slice(0, 9 * shape[0]) }
          : { name, shape, values };
      },
    );
    const { document, warnings } = await open({ name: "cut.mat", bytes: writeV5(arrays) });
    expect([document.points.count, document.locked.length, document.reference]).toEqual([
      9,
      9,
      null,
    ]);
    expect(warnings).toHaveLength(3);
  });
});

it("a cell array of words names the structures", async () => {
  const { document } = await open(fixture("names.mat"), {}, { models: false });
  expect([...document.labels]).toEqual(SAMPLE.labels);
  expect(document.structures.map(({ name }) => name)).toEqual(["wall", "façade"]);
});
