/** Camera motion, PLY and pictures, from files to files. */
import { existsSync, readFileSync } from "node:fs";
import { unzipSync } from "fflate";
import Papa from "papaparse";
import { expect, test } from "vitest";
import { readPair } from "../../core/formats/formats.ts";
import { NO_FOCAL } from "../../core/formats/refusals.ts";
import { transfer } from "../../core/geometry/two-view.ts";
import { pointsToRows } from "../../core/points.ts";
import { isOwnOutput } from "../../host/storage/own-output.ts";
import { renderExport, tryFormats } from "../../host/storage/render-export.ts";
import { sourceAt } from "../../host/storage/files/disk.ts";
import { decodePhoto, inspectPhoto } from "../../host/images/decode.ts";
import { encodeImage, warpPhoto } from "../../host/images/encode.ts";
import { focalInExif } from "../../host/images/exif-focal.ts";
import { fromPixels } from "../../host/images/source.ts";
import { withVips } from "../../host/images/vips.ts";
import { loadData } from "../../host/storage/load-data.ts";
import type { LoadedPair } from "../../host/storage/pair.ts";
import { corner, posedScene, poseError } from "../support/posed-scenes.ts";
import { runCli } from "../support/run-cli.ts";
import { exifBlock, jpegWithExif } from "./fixtures/exif.ts";
import { folderWith } from "./fixtures/files.ts";

/** A 24 mm lens on a sensor that is 24 mm and 6,000 pixels wide: the focal length is the photo's width. */
const SENSOR = {
  FocalLength: 24,
  PixelXDimension: 6000,
  PixelYDimension: 4000,
  FocalPlaneXResolution: 6350,
};
const SMALL = { width: 60, height: 40 };

function greyImage({ width, height }, shade: (x: number, y: number) => number) {
  const pixels = new Uint8Array(width * height).map((_, at) =>
    shade(at % width, Math.floor(at / width)),
  );
  return { width, height, channels: 1, pixels } as const;
}

test.each([
  ["the sensor's resolution, in a photo that was shrunk", SENSOR, 60],
  [
    "it in centimetres",
    { ...SENSOR, FocalPlaneXResolution: 2500, FocalPlaneResolutionUnit: 3 },
    60,
  ],
  ["the 35 mm equivalent", { FocalLengthIn35mmFilm: 72 }, 120],
  ["the finer of the two", { ...SENSOR, FocalLengthIn35mmFilm: 37 }, 60],
  [
    "the equivalent, if the resolution is stale",
    { ...SENSOR, PixelXDimension: 3000, PixelYDimension: 2000, FocalLengthIn35mmFilm: 36 },
    60,
  ],
  [
    "a recorded size that is turned",
    { ...SENSOR, PixelXDimension: 4000, PixelYDimension: 6000 },
    60,
  ],
  [
    "nothing, for a sensor that cannot be",
    { ...SENSOR, PixelXDimension: 60, PixelYDimension: 40 },
    undefined,
  ],
  [
    "nothing, for a cropped photo",
    { ...SENSOR, PixelYDimension: 4500, FocalLengthIn35mmFilm: 36 },
    undefined,
  ],
  ["the digital zoom, with the sensor", { ...SENSOR, DigitalZoomRatio: 2 }, 120],
  [
    "the digital zoom, with the equivalent",
    { FocalLength: 6, FocalLengthIn35mmFilm: 36, DigitalZoomRatio: 2 },
    120,
  ],
  [
    "an equivalent that includes the zoom",
    { FocalLength: 6, FocalLengthIn35mmFilm: 72, DigitalZoomRatio: 2 },
    120,
  ],
  [
    "the equivalent, where a zoom of 0 means none",
    { FocalLengthIn35mmFilm: 36, DigitalZoomRatio: 0 },
    60,
  ],
  [
    "nothing, for a shrunken photo with the sensor's old resolution",
    { ...SENSOR, PixelXDimension: 1500, PixelYDimension: 1000 },
    undefined,
  ],
  [
    "the sensor, for a small photo with its own resolution",
    { ...SENSOR, PixelXDimension: 1500, PixelYDimension: 1000, FocalPlaneXResolution: 1587.5 },
    60,
  ],
  ["nothing, from millimetres alone", { FocalLength: 24, FocalLengthIn35mmFilm: 0 }, undefined],
])("EXIF's focal length is by %s", (_, tags, focal) => {
  expect(focalInExif(exifBlock(tags), SMALL)).toEqual(focal && expect.closeTo(focal, 6));
});

test("a 16:9 or square mode has the focal length of the whole 4:3 sensor", () => {
  const exif = exifBlock({ FocalLength: 4.3, FocalLengthIn35mmFilm: 26 });
  const whole = focalInExif(exif, { width: 4000, height: 3000 })!;
  expect(focalInExif(exif, { width: 2250, height: 4000 })).toBeCloseTo(whole);
  expect(focalInExif(exif, { width: 3000, height: 3000 })).toBeCloseTo(whole);
});

test("the pixel aspect is read from JFIF and PNG, and turns with the photo", async () => {
  const image = greyImage(SMALL, (x) => x);
  const aspectOf = async (bytes) => (await inspectPhoto({ name: "photo", bytes })).pixelAspect;
  const withJfif = (jpeg: Uint8Array, unit: number) =>
    Buffer.concat([
      Buffer.from("\xff\xd8\xff\xe0\0\x10JFIF\0\x01\x02", "latin1"),
      Buffer.from([unit, 0, 64, 0, 45, 0, 0]),
      jpeg.subarray(2),
    ]);
  const jpeg = await encodeImage(image, "jpeg");
  expect(await aspectOf(withJfif(jpeg, 0))).toBeCloseTo(64 / 45);
  expect(await aspectOf(withJfif(jpeg, 1))).toBeCloseTo(45 / 64);
  expect(await aspectOf(withJfif(jpegWithExif(jpeg, exifBlock({}, 6)), 0))).toBeCloseTo(45 / 64);
  const png = await withVips((vips) =>
    fromPixels(vips, image.pixels, image).copy({ xres: 3, yres: 4 }).pngsaveBuffer(),
  );
  expect(await aspectOf(png)).toBeCloseTo(4 / 3);
});

test("EXIF is read from a turned JPEG, and from PNG and WebP, and does no harm if it is cut off", async () => {
  const image = greyImage(SMALL, (x) => x);
  const jpeg = await encodeImage(image, "jpeg");
  const inspect = (bytes) => inspectPhoto({ name: "photo", bytes });
  const focal = expect.closeTo(60, 6);
  const turned = jpegWithExif(jpeg, exifBlock(SENSOR, 6));
  expect(await inspect(turned)).toEqual({ width: 40, height: 60, orientation: 6, focal });
  for (const type of [".png", ".webp"]) {
    const bytes = await withVips((vips) => {
      const pixels = fromPixels(vips, image.pixels, image);
      pixels.setBlob("exif-data", exifBlock({ FocalLengthIn35mmFilm: 36 }));
      return pixels.writeToBuffer(type);
    });
    expect(await inspect(bytes)).toMatchObject({ focal });
  }
  for (const length of [4, 12, 40, 70]) {
    const cut = jpegWithExif(jpeg, exifBlock(SENSOR).subarray(0, length));
    expect(await inspect(cut)).toEqual({ ...SMALL, orientation: 1 });
  }
});

test("a warp puts each pixel where its matrix says, in the photo as shown, and nothing past the horizon", async () => {
  const shade = (x: number, y: number) => 20 + 3 * x + y;
  const stored = greyImage({ width: 40, height: 60 }, (x, y) => shade(59 - y, x));
  const bytes = await withVips((vips) => {
    const pixels = fromPixels(vips, stored.pixels, stored);
    pixels.setInt("orientation", 6);
    return pixels.pngsaveBuffer();
  });
  const warped = async (toPhoto: number[]) => {
    const picture = await warpPhoto({ name: "photo", bytes }, toPhoto, SMALL, "png");
    return (await decodePhoto({ name: "picture", bytes: picture })).image.pixels;
  };
  const toPhoto = [0.8, 0.1, 5, -0.05, 0.7, 8, 0.002, 0.001, 1];
  const errors = Array.from(
    await warped(toPhoto),
    (value, at) => value - shade(...transfer(toPhoto, at % 60, Math.floor(at / 60))),
  );
  expect(Math.max(...errors.map(Math.abs))).toBeLessThan(1.1);
  expect(Math.max(...(await warped(toPhoto.map((entry) => -entry))))).toBe(0);
});

const SCENE = posedScene(corner, "homography", 0);

/** A table of the scene's matches, with photos beside it whose EXIF has nearly the true focal length. */
async function sceneFolder() {
  const { points, labels } = SCENE.document;
  const rows = pointsToRows(points).map((row, i) => [...row, labels[i]].join());
  const photo = async (shade: number) =>
    jpegWithExif(
      await encodeImage(
        greyImage({ width: 1500, height: 1000 }, () => shade),
        "jpeg",
      ),
      exifBlock({ ...SENSOR, FocalLength: 21.6 }),
    );
  return folderWith({
    "in/scene.csv": ["x1,y1,x2,y2,label", ...rows].join("\n"),
    "in/scene1.jpg": await photo(100),
    "in/scene2.jpg": await photo(200),
  });
}

test("the commands take the focal length from EXIF or a flag, and keep it in the project", async () => {
  const at = await sceneFolder();
  const run = (line: string) => runCli(line.split(" "), at());

  const byExif = await run(
    "fit in/scene.csv --model fundamental --json --photos in/scene1.jpg in/scene2.jpg",
  );
  const { camera, structures } = JSON.parse(byExif.stdout);
  expect(camera).toMatchObject({
    source: "exif",
    focal: [expect.closeTo(1350), expect.closeTo(1350)],
  });
  expect(camera.principalPoints[0]).toEqual([749.5, 499.5]);
  expect(poseError(structures[0].motion, SCENE.truths[0])).toBeLessThan(0.6);

  const { stdout, stderr } = await run("fit --focal 1350,1351 in/scene.csv -o scene.pairfit");
  expect(stderr).toBe("");
  expect(stdout).toMatch(
    /1350 and 1351 px, as given\n +1 {2}The camera rotated .* left.*moved right/,
  );
  expect(stdout).toMatch(/Moves with 1; normal.*Angles between planes 1 and 2: \d/s);
  expect(JSON.parse(readFileSync(at("scene.pairfit"), "utf8")).focal).toEqual([1350, 1351]);

  await run("convert scene.pairfit wall.jpg --to aligned --structure 2");
  const { structure, pictures } = JSON.parse(readFileSync(at("wall.matrix.json"), "utf8"));
  expect([structure, pictures]).toMatchObject([
    2,
    [{ file: "wall.jpg", photo: 2, width: 1500, height: 1000 }],
  ]);
  const { points, labels } = JSON.parse(readFileSync(at("scene.pairfit"), "utf8"));
  const [x, y, u, v] = points[labels.indexOf(2)];
  expect(transfer(pictures[0].matrix, u, v)).toEqual([
    expect.closeTo(x, -1),
    expect.closeTo(y, -1),
  ]);
  const { image } = await decodePhoto({ name: "wall.jpg", bytes: readFileSync(at("wall.jpg")) });
  expect(image.pixels[Math.round(y) * 1500 + Math.round(x)]).toBe(200);

  await run("batch in -o out --focal 1350 --principal-point 749.5,499.5 --jobs 1 --to ply");
  const [row] = Papa.parse(readFileSync(at("out/summary.csv"), "utf8"), {
    header: true,
    dynamicTyping: true,
  }).data;
  expect(row).toMatchObject({
    focal: 1350,
    focalSource: "given",
    tx: expect.closeTo(SCENE.truths[0].direction[0], 1),
  });
  expect(existsSync(at("out/scene.ply"))).toBe(true);

  for (const flags of ["--focal 35mm", "--structure 2"]) {
    expect((await run(`fit in/scene.csv ${flags}`)).status).toBe(2);
  }
});

test("exports hold the motion, and those that cannot be made say why", async () => {
  const at = await sceneFolder();
  const pair = (await loadData({
    source: sourceAt(at("in/scene.csv")),
    options: { model: "homography" },
  })) as LoadedPair;
  const files = async (format: string, changes = {}, structure?: number) => {
    const changed = { ...pair, document: { ...pair.document, ...changes } };
    return (await renderExport({ pair: changed, name: "out.x", format, structure })).files;
  };
  const text = async (format: string) => Buffer.from((await files(format))[0].bytes).toString();

  for (const format of ["ply", "front"]) {
    for (const { bytes } of await files(format)) expect(isOwnOutput(bytes)).toBe(true);
  }

  const [header, body] = (await text("ply")).split("end_header\n");
  const vertices = body
    .trim()
    .split("\n")
    .map((line) => line.split(" ").map(Number));
  expect(header).toContain(`element vertex ${vertices.length}\n`);
  expect(vertices.length).toBeGreaterThan(650);
  const [x, y, z, red, green, blue, , row] = vertices.find((vertex) => vertex[6] === 1)!;
  expect([red, green, blue]).toEqual([0xe6, 0x9f, 0]);
  const pixel = pointsToRows(pair.document.points)[row].slice(0, 2);
  expect([749.5 + (1350 * x) / z, 499.5 + (1350 * y) / z]).toEqual(
    pixel.map((it) => expect.closeTo(it, -1)),
  );

  expect(await text("opencv")).toMatch(/focalSource: "exif"\nK1: .* R: .* t: .* normal: /s);
  expect(await text("pto")).toMatch(/^i w1500 h1000 f0 v58\.1/m);
  const [npz] = await files("npz", { focal: [1350, 1350] });
  const arrays = unzipSync(npz.bytes);
  const last = (name: string, count: number) => [
    ...new Float64Array(arrays[`${name}.npy`].slice(-8 * count).buffer),
  ];
  expect(
    poseError({ rotation: last("R", 9), direction: last("t", 3) }, SCENE.truths[2]),
  ).toBeLessThan(0.6);
  expect(await readPair(npz)).toMatchObject({
    document: { focal: [1350, 1350], labels: pair.document.labels },
  });

  const { pictures } = JSON.parse(Buffer.from((await files("front", {}, 2))[1].bytes).toString());
  expect(pictures).toMatchObject([{ file: "out.x", photo: 1 }]);
  const names = ["ply", "aligned", "front", "rectified"];
  const flat = { ...pair.document, structures: pair.document.structures.slice(0, 1) };
  const photos = flat.photos.map((photo) => ({ ...photo, focal: undefined }));
  expect(await tryFormats({ document: { ...flat, photos }, names })).toEqual({
    ply: NO_FOCAL,
    aligned: null,
    front: NO_FOCAL,
    rectified: expect.stringContaining("no depth"),
  });
  await expect(files("aligned", {}, 9)).rejects.toThrow("out.x: there is no structure 9");
  await expect(
    files("rectified", { structures: pair.document.structures.slice(0, 1) }),
  ).rejects.toThrow("no depth");
  await expect(files("ply", { photos: [null, null] })).rejects.toThrow(
    /needs the focal length.*--focal/,
  );
  await expect(files("ply", { structures: [] })).rejects.toThrow("Fit it first");
});
