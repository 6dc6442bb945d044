import { readdirSync, readFileSync } from "node:fs";
import { basename, extname, join } from "node:path";
import { describe, expect, test } from "vitest";
import type { Image } from "../../../core/image.ts";
import { InputError } from "../../../core/input-error.ts";
import { decodePhoto, inspectPhoto } from "../../../host/images/decode.ts";
import { encodeImage } from "../../../host/images/encode.ts";
import { looksLikePhoto, PHOTO_EXTENSIONS } from "../../../host/images/photo-types.ts";
import { fromPixels } from "../../../host/images/source.ts";
import { withVips, type VipsImage } from "../../../host/images/vips.ts";
import { paint, texture } from "../../core/matching/textures.ts";
import { hasPublicData, publicData, publicNames } from "../../support/public-data.ts";

/** Each holds `RAMPS`, as ImageMagick, tifffile or pillow-heif wrote it. */
const FIXTURES = join(import.meta.dirname, "../../fixtures/photos");

const RAMPS: Image = {
  width: 37,
  height: 22,
  channels: 3,
  pixels: new Uint8Array(3 * 37 * 22).map((_, at) => {
    const [x, y] = [Math.floor(at / 3) % 37, Math.floor(at / 3 / 37)];
    return [7 * x, 12 * y, 255 - 4 * x - 5 * y][at % 3];
  }),
};

const fileAt = (path: string) => ({ name: basename(path), bytes: readFileSync(path) });
const named = (bytes: Uint8Array) => ({ name: "photo", bytes });
const imageOf = async (...call: Parameters<typeof decodePhoto>) =>
  (await decodePhoto(...call)).image;

const saved = async (image: Image, save: (image: VipsImage) => Uint8Array) =>
  named(await withVips((vips) => save(fromPixels(vips, image.pixels, image))));

function meanGap(actual: Image, expected: Image) {
  expect({ ...actual, pixels: null }).toEqual({ ...expected, pixels: null });
  const gaps = actual.pixels.reduce(
    (sum, value, at) => sum + Math.abs(value - expected.pixels[at]),
    0,
  );
  return gaps / actual.pixels.length;
}

async function expectRefusal(decoding: Promise<unknown>, message: RegExp) {
  await expect(decoding).rejects.toThrow(InputError);
  await expect(decoding).rejects.toThrow(message);
}

describe.each(readdirSync(FIXTURES))("%s", (name) => {
  const file = fileAt(join(FIXTURES, name));

  test("opens", async () => {
    const isLossy = /webp|avif|heic|jpg|runs|16-bit.bmp|lab|ycbcr/.test(name);
    const tolerance = name.includes("palette") ? 16 : isLossy ? 5 : 0;
    expect(looksLikePhoto(file.bytes) && PHOTO_EXTENSIONS.includes(extname(name))).toBe(true);
    expect(await inspectPhoto(file)).toEqual({ width: 37, height: 22, orientation: 1 });
    expect(meanGap(await imageOf(file), RAMPS)).toBeLessThanOrEqual(tolerance);
  });

  test("is refused when cut off", async () => {
    for (const share of [0.1, 0.6]) {
      const bytes = file.bytes.subarray(0, share * file.bytes.length);
      await expectRefusal(decodePhoto({ name, bytes }), /^ramps.* is cut off or damaged/);
    }
  });
});

describe("bad files", () => {
  test.each([
    ["", /^photo is empty/],
    ["x1,y1,x2,y2\n1,2,3,4\n", /^photo is not a photo .* JPEG, PNG/],
    ["BMW and other makes of car", /not a photo/],
    ["P5\n20000 10001\n255\n", /20000 × 10001 pixels, which is over the limit of 200 megapixels/],
  ])("%j", (text, message) => expectRefusal(inspectPhoto(named(Buffer.from(text))), message));

  test("a JPEG that was cut off and then closed does not open half grey", async () => {
    const whole = await encodeImage(paint(texture(1)), "jpeg");
    const bytes = Buffer.concat([whole.subarray(0, whole.length / 2), whole.subarray(-2)]);
    await expectRefusal(decodePhoto(named(bytes)), /cut off or damaged/);
  });

  test.each([{ subsample_mode: "off" }, { interlace: true }, { restart_interval: 2 }])(
    "a JPEG with %j opens without its end marker, but not without any of its pixels",
    async (options) => {
      const whole = await saved(paint(texture(1), 64, 48), (it) => it.jpegsaveBuffer(options));
      const bytes = Buffer.from(whole.bytes);
      const cutAt = (end: number, zeros = 0) =>
        imageOf(named(Buffer.concat([bytes.subarray(0, end), Buffer.alloc(zeros)])));
      for (const opened of [await cutAt(-2), await cutAt(-1), await cutAt(-2, 500)]) {
        expect(meanGap(opened, await imageOf(whole))).toBe(0);
      }
      const lastScan = bytes.lastIndexOf(Buffer.of(0xff, 0xda));
      for (const [end, zeros] of [
        [-12, 0],
        [-300, 5000],
        [lastScan, 0],
      ]) {
        await expectRefusal(cutAt(end, zeros), /cut off or damaged/);
      }
    },
  );

  test("a raw file does not open as its preview", async () => {
    const bytes = readFileSync(join(FIXTURES, "ramps-after-preview.tif"));
    // The second page becomes a sub-directory of the first, in place of the tag for the software.
    const first = bytes.readUInt32LE(4);
    const next = first + 2 + 12 * bytes.readUInt16LE(first);
    bytes.writeUInt16LE(330, next - 12);
    bytes.writeUInt16LE(4, next - 10);
    bytes.writeUInt32LE(1, next - 8);
    bytes.copy(bytes, next - 4, next, next + 4);
    bytes.writeUInt32LE(0, next);
    await expectRefusal(inspectPhoto(named(bytes)), /only a preview, as a camera's raw file/);
  });

  test("a JPEG with a camera's padding or trailer opens", async () => {
    const whole = await encodeImage(paint(texture(1)), "jpeg");
    const padding = Buffer.alloc(40, 1);
    const scan = Buffer.from(whole).indexOf(Buffer.of(0xff, 0xda));
    const bytes = Buffer.concat([whole.subarray(0, scan), padding, whole.subarray(scan), padding]);
    expect(meanGap(await imageOf(named(bytes)), await imageOf(named(whole)))).toBe(0);
  });
});

describe("tones", () => {
  test("a 16-bit photo that uses a narrow range is stretched, alike in every region", async () => {
    const narrow = await saved(RAMPS, (image) =>
      image.linear(2, 29_000).cast("ushort").copy({ interpretation: "rgb16" }).pngsaveBuffer(),
    );
    expect(meanGap(await imageOf(narrow), RAMPS)).toBe(0);
    const corner = await imageOf(narrow, { region: { left: 0, top: 0, width: 2, height: 1 } });
    expect(corner.pixels).toEqual(RAMPS.pixels.slice(0, 6));
  });

  test.each([
    ["a dead pixel", "ushort", 0, 1],
    ["a hot pixel", "ushort", 65_535, 1],
    ["an empty margin", "ushort", 0, 40],
    ["NaN", "float", NaN, 40],
    ["infinity", "float", Infinity, 1],
    ["a value for no data", "float", -9999, 40],
  ])("%s does not flatten a deep photo", async (_, format, stray, length) => {
    const ramp = Array.from({ length: 52 }, (_, x) => 5 * x);
    const values = Float32Array.of(
      ...ramp.map((grey) => 7000 + grey),
      ...Array(length).fill(stray),
    );
    const bytes = await withVips((vips) =>
      vips.Image.newFromMemory(values, values.length, 1, 1, "float").cast(format).tiffsaveBuffer(),
    );
    const { pixels } = await imageOf(named(bytes));
    expect([...pixels.subarray(0, ramp.length)]).toEqual(ramp);
  });

  test.each(["P2\r\n3 1\r\n15\r\n0 5 15", "P2 3 1 15 0 5 15", "P5 # 1 2\n3 1 15 \0\x05\x0f"])(
    "a PGM's own value of white counts in %j",
    async (text) => {
      const { pixels } = await imageOf(named(Buffer.from(text)));
      expect([...pixels]).toEqual([0, 85, 255]);
    },
  );

  test("transparent parts are white", async () => {
    const clear = await saved(RAMPS, (image) => image.bandjoin(0).pngsaveBuffer());
    expect(new Set((await imageOf(clear)).pixels)).toEqual(new Set([255]));
  });

  test("grey is luma", async () => {
    const { channels, pixels } = await imageOf(named(await encodeImage(RAMPS, "png")), {
      grey: true,
    });
    expect([channels, pixels[0], pixels[36]]).toEqual([1, 29, 88]);
  });
});

describe("geometry", () => {
  /** Where EXIF says that the shown pixel (x, y) is stored, in a photo stored as 37 × 22. */
  const STORED_AT: Record<number, (x: number, y: number) => number[]> = {
    1: (x, y) => [x, y],
    2: (x, y) => [36 - x, y],
    3: (x, y) => [36 - x, 21 - y],
    4: (x, y) => [x, 21 - y],
    5: (x, y) => [y, x],
    6: (x, y) => [y, 21 - x],
    7: (x, y) => [36 - y, 21 - x],
    8: (x, y) => [36 - y, x],
  };

  test.each([1, 2, 3, 4, 5, 6, 7, 8])(
    "orientation %d is applied, to a region too",
    async (orientation) => {
      const file = await saved(RAMPS, (image) => {
        image.setInt("orientation", orientation);
        return image.tiffsaveBuffer();
      });
      const size = orientation < 5 ? { width: 37, height: 22 } : { width: 22, height: 37 };
      expect(await inspectPhoto(file)).toEqual({ ...size, orientation });
      for (const region of [
        { left: 0, top: 0, ...size },
        { left: 2, top: 5, width: 9, height: 4 },
      ]) {
        const { image, fullSize } = await decodePhoto(file, { region });
        const expected = image.pixels.map((_, at) => {
          const [x, y] = [Math.floor(at / 3) % region.width, Math.floor(at / 3 / region.width)];
          const [u, v] = STORED_AT[orientation](region.left + x, region.top + y);
          return RAMPS.pixels[3 * (37 * v + u) + (at % 3)];
        });
        expect(fullSize).toEqual(size);
        expect(image).toEqual({
          width: region.width,
          height: region.height,
          channels: 3,
          pixels: expected,
        });
      }
    },
  );

  test.each([
    [640, 480, 57],
    [640, 480, 451],
    [643, 477, 57],
  ])(
    "%d × %d shrunk to %d keeps its pixel centres in place",
    async (width, height, longestSide) => {
      const waves = (x: number, y: number) => 128 + 60 * Math.sin(x / 17) + 60 * Math.sin(y / 19);
      const file = named(await encodeImage(paint(waves, width, height), "jpeg"));
      const image = await imageOf(file, { longestSide });
      const gapAfter = (shift: number) => {
        const [across, down] = [width / image.width, height / image.height];
        const shade = (x: number, y: number) =>
          waves((x + 0.5) * across - 0.5 + shift, (y + 0.5) * down - 0.5 + shift);
        return meanGap(image, paint(shade, longestSide, image.height));
      };
      expect(gapAfter(0)).toBeLessThan(Math.min(1, gapAfter(0.2), gapAfter(-0.2)));
    },
  );

  test("the most pixels is kept to, and nothing is enlarged", async () => {
    const file = named(await encodeImage(RAMPS, "png"));
    expect(await imageOf(file, { maxPixels: 200 })).toMatchObject({ width: 18, height: 10 });
    expect(await imageOf(file, { maxPixels: 1e6, longestSide: 100 })).toEqual(RAMPS);
  });
});

describe.skipIf(!hasPublicData)("public test files", () => {
  const publicFile = (...parts: string[]) => fileAt(publicData("formats", ...parts));

  test.each(["png", "jpeg", "tiff", "heic"])(
    "every %s opens and shows something",
    async (folder) => {
      for (const name of publicNames(`formats/${folder}`)) {
        const { pixels } = await imageOf(publicFile(folder, name), { longestSide: 64, grey: true });
        expect(Math.max(...pixels) - Math.min(...pixels), name).toBeGreaterThan(50);
      }
    },
  );

  test("all eight orientations show the same landscape", async () => {
    const shown = (n: number) =>
      imageOf(publicFile("exif", `Landscape_${n}.jpg`), { longestSide: 90 });
    const upright = await shown(1);
    for (let n = 2; n <= 8; n++) expect(meanGap(await shown(n), upright)).toBeLessThan(2);
  });

  test("a CMYK photo looks like its RGB twin", async () => {
    const twin = (space: string) => imageOf(publicFile("jpeg", `pil_sample_${space}.jpg`));
    expect(meanGap(await twin("cmyk"), await twin("rgb"))).toBeLessThan(40);
  });
});
