/** A whole JPEG has a decoder of its own. A region always goes to libvips, and is the reference. */
import { expect, test } from "vitest";
import type { Image } from "../../../core/image.ts";
import { Random } from "../../../core/random.ts";
import { decodePhoto, type DecodeOptions } from "../../../host/images/decode.ts";
import { openJpeg } from "../../../host/images/jpeg-source.ts";
import { fromPixels } from "../../../host/images/source.ts";
import { openWithVips } from "../../../host/images/vips-source.ts";
import { withVips } from "../../../host/images/vips.ts";

const SIZE = { width: 75, height: 52 };

function jpeg({ channels = 3, orientation = 1, ...options } = {}) {
  const pixels = new Uint8Array(channels * SIZE.width * SIZE.height).map((_, at) => {
    const [x, y] = [(at / channels) % SIZE.width, at / channels / SIZE.width];
    return 128 + 60 * Math.sin(x / 3 + (at % channels)) + 60 * Math.sin(Math.floor(y) / 4);
  });
  return withVips((vips) => {
    const image = fromPixels(vips, pixels, SIZE);
    image.setInt("orientation", orientation);
    return image.jpegsaveBuffer(options);
  });
}

async function bothWays(bytes: Uint8Array, options: DecodeOptions = {}): Promise<Image[]> {
  const file = { name: "photo.jpg", bytes };
  const { image, fullSize } = await decodePhoto(file, options);
  const region = { left: 0, top: 0, ...fullSize };
  return [image, (await decodePhoto(file, { ...options, region })).image];
}

test.each([
  { subsample_mode: "on" },
  { subsample_mode: "off" },
  { interlace: true },
  { restart_interval: 2 },
  { channels: 1 },
  { keep: "none" },
])("%j gives the pixels of libvips, without it", async (options) => {
  const bytes = await jpeg(options);
  const [, reference] = await bothWays(bytes);
  expect(await (await openJpeg(bytes)).decodeAlone?.()).toEqual(reference);
});

test.each([1, 2, 3, 4, 5, 6, 7, 8])("greys are turned by orientation %d", async (orientation) => {
  const bytes = await jpeg({ orientation });
  const source = await openJpeg(bytes);
  expect([source.orientation, "decodeAlone" in source]).toEqual([orientation, true]);
  const [whole, reference] = await bothWays(bytes, { grey: true });
  expect(whole).toEqual(reference);

  const [shrunken, { pixels, ...size }] = await bothWays(bytes, { grey: true, longestSide: 55 });
  expect(shrunken).toMatchObject(size);
  const gaps = Array.from(pixels, (value, at) => Math.abs(value - shrunken.pixels[at]));
  expect(gaps.reduce((sum, gap) => sum + gap) / gaps.length).toBeLessThan(1);
});

test("a damaged JPEG opens only as libvips opens it", async () => {
  const [sound, random] = [await jpeg({ orientation: 6 }), new Random(0)];
  let opened = 0;
  for (let trial = 0; trial < 60; trial++) {
    const bytes = sound.with(3 + random.below(sound.length - 3), random.below(256));
    const source = await openJpeg(bytes).catch(() => null);
    if (!(await source?.decodeAlone?.())) continue;
    const { size, orientation } = await openWithVips(bytes, "JPEG");
    expect(source).toMatchObject({ size, orientation });
    const [whole, reference] = await bothWays(bytes, { grey: true });
    expect(whole).toEqual(reference);
    opened++;
  }
  expect(opened).toBeGreaterThan(10);
  expect(opened).toBeLessThan(60);
});

test("a JPEG gives the same pixels however many damaged ones came before it", async () => {
  const bytes = await jpeg();
  const decode = () => decodePhoto({ name: "photo.jpg", bytes }, { grey: true, longestSide: 55 });
  const before = await decode();
  const truncated = await openJpeg(bytes.subarray(0, -200));
  for (let trial = 0; trial < 101; trial++) expect(await truncated.decodeAlone?.()).toBeNull();
  expect(await decode()).toEqual(before);
});
