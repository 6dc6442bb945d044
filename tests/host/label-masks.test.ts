import { encode } from "fast-png";
import { expect, test } from "vitest";
import { VOID } from "../../core/masks/label-image.ts";
import { fromPixels } from "../../host/images/source.ts";
import { withVips } from "../../host/images/vips.ts";
import { readLabelMask } from "../../host/storage/photos/mask-file.ts";
import { HEIGHT, photoPair, WIDTH } from "./fixtures/samples.ts";

const SIZE = { width: 96, height: 64 };

/** A disc of region 1 inside a border of region 3, and a box of region 2. */
const REGIONS = Uint8Array.from({ length: SIZE.width * SIZE.height }, (_, at) => {
  const [x, y] = [at % SIZE.width, Math.floor(at / SIZE.width)];
  const radius = Math.hypot(x - 28, y - 30);
  return radius < 18 ? 1 : radius < 20 ? 3 : x > 55 && x < 88 && y > 10 && y < 50 ? 2 : 0;
});

const [BLACK, WHITE, RED, NAVY, YELLOW, CYAN] = [
  [0, 0, 0],
  [255, 255, 255],
  [230, 20, 20],
  [36, 60, 110],
  [250, 250, 55],
  [0, 200, 240],
];
const CLEAR = [0, 0, 0, 0];
const opaque = (colour: number[]) => [...colour, 255];
const png = (image) => image.pngsaveBuffer();

/** The border takes the disc's paint unless it has its own. */
function painted(paints: number[][], save = png) {
  const pixels = Uint8Array.from([...REGIONS].flatMap((region) => paints[region] ?? paints[1]));
  return withVips((vips) => save(fromPixels(vips, pixels, SIZE)));
}

function indexed(indices: number[], colourOf: (index: number) => number[]) {
  const palette = Array.from({ length: 256 }, (_, index) => colourOf(index));
  return encode({ ...SIZE, data: REGIONS.map((region) => indices[region]), channels: 1, palette });
}

const read = async (bytes) => (await readLabelMask({ name: "mask", bytes: await bytes })).mask;

test.each([
  [
    "VOC's palette",
    () => indexed([0, 15, 7, 255], (index) => [index, 255 * Math.sign(index), 0]),
    [0, 2, 1, VOID],
    [0, 7, 15],
  ],
  ["a palette of one colour", () => indexed([0, 1, 2, 1], () => BLACK), [0, 1, 2, 1], [0, 1, 2]],
  [
    "a palette that starts with white",
    () => indexed([1, 0, 0, 0], (index) => (index ? BLACK : WHITE)),
    [0, 1, 1, 1],
    [0, 255],
  ],
  ["VOC's greys", () => painted([[0], [15], [7], [255]]), [0, 2, 1, VOID], [0, 7, 15]],
  ["evenly spread greys", () => painted([[0], [128], [255]]), [0, 1, 2, 1], [0, 128, 255]],
  ["indices from 1", () => painted([[1], [2], [3]]), [0, 1, 2, 1], [1, 2, 3]],
  [
    "CVAT's colours",
    () => painted([BLACK, NAVY, YELLOW]),
    [0, 1, 2, 1],
    ["#000000", "#243c6e", "#fafa37"],
  ],
  ["red on white", () => painted([WHITE, RED, RED]), [0, 1, 1, 1], ["#ffffff", "#e61414"]],
  ["a coloured background", () => painted([CYAN, RED, RED]), [0, 1, 1, 1], ["#00c8f0", "#e61414"]],
  [
    "a transparent layer",
    () => painted([CLEAR, opaque(BLACK), opaque(RED)]),
    [0, 1, 2, 1],
    [null, "#000000", "#e61414"],
  ],
  [
    "white on black with a few transparent pixels",
    () => painted([opaque(BLACK), opaque(WHITE), opaque(WHITE), CLEAR]),
    [0, 1, 1, 0],
    [0, 255],
  ],
])("labels are read from %s", async (_, make, labelOf, values) => {
  const mask = await read(make());
  expect(mask.values).toEqual(values);
  expect(mask.labels.join()).toBe([...REGIONS].map((region) => labelOf[region]).join());
});

test.each([
  ["antialiasing", (image) => png(image.gaussblur(0.7))],
  ["JPEG", (image) => image.jpegsaveBuffer({ Q: 75 })],
])("%s adds no label, although one colour is a blend of two others", async (_, save) => {
  const { labels, values } = await read(painted([BLACK, YELLOW, [125, 125, 28]], save));
  expect(values).toHaveLength(3);
  const wrong = REGIONS.filter((region, at) => labels[at] !== [0, 2, 1, 2][region]);
  expect(wrong.length).toBeLessThan(10);
});

test("a mask with no evident background is refused, and so is a photo with a palette", async () => {
  const ambiguous = /^mask does not show which of its colours is the background/;
  const halves = painted([CYAN, RED, RED], (image) => png(image.crop(50, 20, 12, 20)));
  await expect(read(halves)).rejects.toThrow(ambiguous);
  await expect(read(painted([WHITE, BLACK, RED]))).rejects.toThrow(ambiguous);
  const data = photoPair()[0]
    .subarray(-WIDTH * HEIGHT)
    .map((grey) => grey >> 3);
  const palette = Array.from({ length: 32 }, (_, index) => [8 * index, 7 * index, 0]);
  const photo = encode({ width: WIDTH, height: HEIGHT, data, channels: 1, palette });
  await expect(read(photo)).rejects.toThrow(/^mask is not a mask/);
});
