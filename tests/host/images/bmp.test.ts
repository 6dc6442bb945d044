import { expect, test } from "vitest";
import { decodePhoto, inspectPhoto } from "../../../host/images/decode.ts";

/** One row of pixels, behind a header of `headerBytes` whose other fields are zero. */
function bitmap(headerBytes: number, bits: number, row: number[], width = 2, height = 1) {
  const header = Buffer.alloc(14 + headerBytes);
  header.write("BM");
  header.writeUInt32LE(header.length, 10);
  header.writeUInt32LE(headerBytes, 14);
  header.writeInt32LE(width, 18);
  header.writeInt32LE(height, 22);
  header.writeUInt16LE(1, 26);
  header.writeUInt16LE(bits, 28);
  return { name: "a.bmp", bytes: Buffer.concat([header, Buffer.from(row)]) };
}

test.each([40, 64, 108, 124])(
  "32 bits behind a header of %i bytes are opaque RGB",
  async (size) => {
    const { image } = await decodePhoto(bitmap(size, 32, [3, 2, 1, 0, 60, 50, 40, 0]));
    expect([...image.pixels]).toEqual([1, 2, 3, 40, 50, 60]);
  },
);

test("the limit on pixels is checked from the header", async () => {
  await expect(inspectPhoto(bitmap(40, 24, [], 20_000, -10_001))).rejects.toThrow("200 megapixels");
});

test("2 bits per pixel are refused by name", async () => {
  await expect(inspectPhoto(bitmap(40, 2, [0, 0, 0, 0]))).rejects.toThrow(/a\.bmp.*2 bits per/);
});
