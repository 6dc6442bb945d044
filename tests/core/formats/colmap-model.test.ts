import { describe, expect, it } from "vitest";
import { readPair } from "../../../core/formats/formats.ts";
import { pointsToRows } from "../../../core/points.ts";
import { open, refusal, textFile } from "./samples.ts";

/** The id, the camera, the name, and x, y and the 3D point of each keypoint. */
const IMAGES: [number, number, string, number[][]][] = [
  [
    7,
    2,
    "south/a b.jpg",
    [
      [5.5, 6.5, 11],
      [9, 9, -1],
      [7.5, 8.5, 10],
      [0.5, 0.5, 12],
    ],
  ],
  [4, 1, "empty.jpg", []],
  [
    3,
    1,
    "north/a.jpg",
    [
      [1.5, 2.5, 10],
      [3.5, 4.5, 11],
      [3.6, 4.6, 11],
      [9, 9, -1],
    ],
  ],
  [9, 3, "wide.jpg", [[2, 2, 12]]],
];
const CAMERAS: [number, string, number, number[]][] = [
  [1, "SIMPLE_RADIAL", 2, [70, 32, 24, 0.01]],
  [2, "PINHOLE", 1, [80, 80, 30, 20]],
  [3, "PINHOLE", 1, [60, 80, 32, 24]],
];

const TEXT = {
  "cameras.txt": CAMERAS.map(
    ([id, model, , numbers]) => `${id} ${model} 64 48 ${numbers.join(" ")}\r\n`,
  ).join(""),
  "images.txt": IMAGES.map(
    ([id, camera, name, keypoints]) =>
      `${id} 1 0 0 0 0 0 0 ${camera} ${name}\n${keypoints.flat().join(" ")}\n`,
  ).join(""),
  "points3D.txt": "10 0.1 0.2 5 120 130 140 0.4 3 0 7 2\n",
};

const bytesOf = (...parts: (ArrayBufferView | ArrayBufferView[])[]) =>
  Buffer.concat(parts.flat().map((it) => new Uint8Array(it.buffer, it.byteOffset, it.byteLength)));
const long = (...values: number[]) => BigInt64Array.from(values, BigInt);
const BINARY = {
  "cameras.bin": bytesOf(
    long(CAMERAS.length),
    CAMERAS.flatMap(([id, , model, numbers]) => [
      Int32Array.of(id, model),
      long(64, 48),
      Float64Array.from(numbers),
    ]),
  ),
  "images.bin": bytesOf(
    long(IMAGES.length),
    IMAGES.flatMap(([id, camera, name, keypoints]) => [
      Int32Array.of(id),
      new Float64Array(7),
      Int32Array.of(camera),
      Buffer.from(`${name}\0`),
      long(keypoints.length),
      ...keypoints.flatMap(([x, y, point]) => [Float64Array.of(x, y), long(point)]),
    ]),
  ),
  "points3D.bin": bytesOf(long(0)),
};

const FILES: Record<string, string | Buffer> = { ...TEXT, ...BINARY };
const file = (name: string) => ({ name, bytes: Buffer.from(FILES[name]) });
const beside = { readBeside: async (name: string) => file(name).bytes };

describe("a COLMAP model", () => {
  it.each(Object.keys(FILES))("opens from %s, with its cameras", async (name) => {
    expect(await readPair(file(name), {}, beside)).toEqual({
      kind: "choice",
      pairs: [
        { key: "3-7", title: "a.jpg and a b.jpg", matchCount: 2 },
        { key: "7-9", title: "a b.jpg and wide.jpg", matchCount: 1 },
      ],
    });
    const { document } = await open(file(name), { pair: "3-7" }, beside);
    expect(pointsToRows(document.points)).toEqual([
      [1, 2, 7, 8],
      [3, 4, 5, 6],
    ]);
    expect(document).toMatchObject({
      focal: [70, 80],
      principalPoints: [
        [31.5, 23.5],
        [29.5, 19.5],
      ],
      sourceImages: [
        { name: "north/a.jpg", size: { width: 64, height: 48 } },
        { name: "south/a b.jpg" },
      ],
    });
  });

  it("gives no focal length for pixels that are not square", async () => {
    expect((await open(file("images.txt"), { pair: "7-9" }, beside)).document.focal).toBeNull();
  });

  it("names what is missing or damaged", async () => {
    const renamed = textFile(
      "# 3D point list with one line of data per point:\n1 2 3 4\n",
      "x.txt",
    );
    for (const alone of [file("points3D.txt"), renamed]) {
      expect(await refusal(alone)).toContain("keypoints are in images.txt");
    }
    const poses = textFile("1 1 0 0 0 0 0 0 1 a.jpg\n\n2 1 0 0 0 1 0 0 1 b.jpg\n\n", "images.txt");
    expect(await refusal(poses)).toContain("it has no matches");
    expect(await refusal(file("images.txt"), { pair: "3-9" })).toContain("one of 3-7 and 7-9");
    const cut = { name: "images.bin", bytes: BINARY["images.bin"].subarray(0, 150) };
    expect(await refusal(cut)).toContain("cut off");
  });

  it("is not a table that happens to have the name", async () => {
    expect((await open(textFile("1 2 3 4\n", "images.txt"))).format).toBe("csv");
  });
});
