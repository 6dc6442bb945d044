import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { cellsOf } from "../../core/geometry/painting.ts";
import { sourceOf } from "../../host/storage/files/disk.ts";
import { readMaskFile } from "../../host/storage/photos/mask-file.ts";
import { areaOver } from "../../host/workers/pipeline.ts";
import { fromPixels } from "../../host/images/source.ts";
import { withVips } from "../../host/images/vips.ts";
import { runCli } from "../support/run-cli.ts";
import { folderWith } from "./fixtures/files.ts";
import { HEIGHT, photoPair, WIDTH } from "./fixtures/samples.ts";

const SIZE = { width: WIDTH / 2, height: HEIGHT / 2 };
const MARKED = Array.from({ length: SIZE.width * SIZE.height }, (_, cell) =>
  Number(cell % SIZE.width < 21 && cell > 13 * SIZE.width),
);
const png = (image) => image.pngsaveBuffer();

function maskBytes(inside: number[], outside: number[], save = png) {
  const pixels = Uint8Array.from(MARKED.flatMap((isIn) => (isIn ? inside : outside)));
  return withVips((vips) => save(fromPixels(vips, pixels, SIZE)));
}

const read = async (bytes) =>
  readMaskFile({ source: sourceOf({ name: "mask", bytes: await bytes }) });

const deep = (image) => png(image.cast("ushort").copy({ interpretation: "grey16" }));
const turned = (image) => {
  const stored = image.rot270().copy();
  stored.setInt("orientation", 6);
  return stored.jpegsaveBuffer();
};

test.each([
  ["one bit", [255], [0], (image) => image.pngsaveBuffer({ bitdepth: 1 })],
  ["a palette's dark red", [128, 0, 0], [0, 0, 0], (it) => it.pngsaveBuffer({ palette: true })],
  ["a rough JPEG", [255], [0], (image) => image.jpegsaveBuffer({ Q: 30 })],
  ["a JPEG that EXIF turns", [255], [0], turned],
  ["0 and 1", [1], [0], png],
  ["0 and 1 in 16 bits", [1], [0], deep],
  ["floats", [1], [0], (image) => image.cast("float").tiffsaveBuffer()],
  ["thin black paint on a clear layer", [0, 0, 0, 90], [255, 255, 255, 0], png],
  ["white on black with an idle alpha", [255, 255, 255, 255], [0, 0, 0, 255], png],
])("a mask is read from %s", async (_, inside, outside, save) => {
  const mask = await read(maskBytes(inside, outside, save));
  const area = areaOver(mask, { name: "photo", width: 10 * WIDTH + 3, height: 10 * HEIGHT });
  expect(cellsOf(area).join("")).toBe(MARKED.join(""));
});

test("a black or clear mask ignores nothing, and what is no mask is refused by name", async () => {
  expect((await read(maskBytes([0], [0]))).area).toBeNull();
  expect((await read(maskBytes([9, 9, 9, 0], [255, 255, 255, 0]))).area).toBeNull();
  await expect(read(maskBytes([255], [255]))).rejects.toThrow(/^mask would ignore the whole/);
  await expect(read(photoPair()[0])).rejects.toThrow(/^mask is not a mask/);
  const mask = await read(maskBytes([255], [0]));
  expect(() => areaOver(mask, { name: "tall.jpg", width: HEIGHT, height: WIDTH })).toThrow(
    /mask is \d+ × \d+, but tall\.jpg is/,
  );
});

test("--ignore keeps matches out of the area, and a file's rows there out of the fit", async () => {
  const [first, second] = photoPair();
  const [marked, black] = [await maskBytes([255], [0]), await maskBytes([0], [0])];
  const rows = Array.from({ length: 200 }, (_, i) => [(i * 37) % WIDTH, (i * i * 7) % HEIGHT]);
  const table = rows.map(([x, y]) => [x, y, x + 3, y + 1].join()).join("\n");
  const at = folderWith({
    "in/p1.pgm": first,
    "in/p2.pgm": second,
    "in/mask1.png": marked,
    "in/mask2.png": black,
    "rows.csv": `x1,y1,x2,y2\n${table}`,
  });
  const ignore = ["--ignore", "in/mask1.png", "in/mask2.png"];
  const isMarked = ([x, y]) => MARKED[(y >> 1) * SIZE.width + (x >> 1)] === 1;

  const batch = await runCli(["batch", "in", "-o", "out", "--jobs", "1", ...ignore], at());
  expect(batch.stdout).toContain("1 pair: 1 done");
  const project = JSON.parse(readFileSync(at("out/p.pairfit"), "utf8"));
  expect(project.ignored).toEqual([expect.objectContaining(SIZE), null]);
  expect(project.points.length).toBeGreaterThan(50);
  expect(project.points.filter(isMarked)).toEqual([]);

  const photos = ["--photos", "in/p1.pgm", "in/p2.pgm"];
  const fit = await runCli(["fit", "rows.csv", "--json", ...photos, ...ignore], at());
  expect(JSON.parse(fit.stdout).labels).toEqual(rows.map((row) => (isMarked(row) ? 0 : 1)));
  const alone = await runCli(["fit", "rows.csv", ...ignore], at());
  expect(alone).toMatchObject({ status: 1, stderr: expect.stringContaining("--photos") });
});
