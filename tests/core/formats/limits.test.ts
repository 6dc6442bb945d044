import { deflateSync, inflateSync } from "node:zlib";
import { zipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { writeV5 } from "../../../core/formats/matlab/write-v5.ts";
import { writeNpy } from "../../../core/formats/numpy/npy.ts";
import { MAX_POINTS } from "../../../core/limits.ts";
import { open, refusal, textFile, write } from "./samples.ts";

const OVER = MAX_POINTS + 1;

/** Only a shape: a reader that unpacked before it checked would call the file damaged. */
const hollow = (name: string, shape: number[]) => ({ name, shape, values: new Uint8Array(8) });

describe("200,000 rows", () => {
  it("open, and go through a project file", async () => {
    const { document } = await open(textFile(`x,y\n${"1.5,2\n".repeat(MAX_POINTS)}`));
    expect((await open((await write("x.pairfit", document)).files[0])).document.points.count).toBe(
      MAX_POINTS,
    );
  });

  it.each([
    ["t.csv", () => Buffer.from("1,2\n".repeat(OVER))],
    ["long.csv", () => Buffer.from("1,2\n".repeat(10 * OVER))],
    ["t.pto", () => Buffer.from("c n0 N1 x1 y1 X1 Y1 t0\n".repeat(OVER))],
    ["t.mat", () => writeV5([hollow("data", [6, OVER])])],
    ["t_truth.mat", () => writeV5([hollow("y", [3, OVER, 5])])],
    ["t.npy", () => writeNpy(hollow("data", [OVER, 4]))],
    [
      "t.pairfit",
      () =>
        Buffer.from(JSON.stringify({ format: "pairfit", version: 1, points: Array(OVER).fill(0) })),
    ],
    // Cut off, so that a reader which parsed it first would call it damaged.
    ["cut.pairfit", () => Buffer.from(`{"note": "\\"[", "points": [${"[1,2],".repeat(OVER)}`)],
  ])("are the most in %s", async (name, make) => {
    expect(await refusal({ name, bytes: make() })).toContain("limit of 200,000");
  });
});

describe("unpacking", () => {
  it("refuses a MAT file that declares over 2 GiB", async () => {
    const packed = deflateSync(Uint32Array.of(14, 2 ** 31 + 8));
    const tag = Buffer.from(Uint32Array.of(15, packed.length).buffer);
    expect(
      await refusal({ name: "big.mat", bytes: Buffer.concat([writeV5([]), tag, packed]) }),
    ).toContain("limit of 2 GiB");
  });

  it("refuses an archive that declares over 2 GiB", async () => {
    const bytes = Buffer.from(zipSync({ "data.npy": writeNpy(hollow("data", [2, 4])) }));
    bytes.writeUInt32LE(2 ** 31 + 1, bytes.indexOf("PK\x01\x02") + 24);
    expect(await refusal({ name: "big.npz", bytes })).toContain("limit of 2 GiB");
  });

  const matches = { name: "data", shape: [4, 4], values: new Float64Array(16).fill(0.5) };

  it.each([-8, 8])("stops at an archive's entry that is %i bytes off its size", async (error) => {
    const entry = writeNpy(matches);
    const bytes = Buffer.from(zipSync({ "data.npy": entry }));
    expect((await open({ name: "a.npz", bytes })).document.points.count).toBe(4);
    bytes.writeUInt32LE(entry.length + error, bytes.indexOf("PK\x01\x02") + 24);
    expect(await refusal({ name: "a.npz", bytes })).toContain("declared size");
  });

  it.each([-8, 8])("stops at a MAT variable that is %i bytes off its size", async (error) => {
    const element = inflateSync(writeV5([matches]).subarray(128 + 8));
    const file = (length: number) => {
      const packed = deflateSync(Buffer.concat([element], length));
      const tag = Buffer.from(Uint32Array.of(15, packed.length).buffer);
      return { name: "a.mat", bytes: Buffer.concat([writeV5([]), tag, packed]) };
    };
    expect((await open(file(element.length))).document.points.count).toBe(4);
    expect(await refusal(file(element.length + error))).toContain("declared size");
  });

  it("leaves an array that it has no use for compressed", async () => {
    const descriptors = writeNpy(hollow("descriptors", [2, 2, 2]));
    const bytes = Buffer.from(
      zipSync({ "data.npy": writeNpy(matches), "descriptors.npy": descriptors }),
    );
    bytes[bytes.lastIndexOf("PK\x01\x02") + 16] ^= 1;
    expect((await open({ name: "a.npz", bytes })).document.points.count).toBe(4);
  });

  it("refuses data whose checksum is wrong", async () => {
    const mat = writeV5([matches]);
    mat[mat.length - 1] ^= 1;
    const npz = Buffer.from(zipSync({ "data.npy": writeNpy(matches) }, { level: 0 }));
    npz[npz.indexOf("PK\x01\x02") - 8] ^= 1;
    expect(await refusal({ name: "a.mat", bytes: mat })).toContain("damaged");
    expect(await refusal({ name: "a.npz", bytes: npz })).toContain("damaged");
  });

  it("refuses an embedded photo of over 200 megapixels", async () => {
    const bytes = writeV5([hollow("data", [4, 2]), hollow("img1", [20_000, 10_001])]);
    expect(await refusal({ name: "big.mat", bytes })).toContain("200 megapixels");
  });
});
