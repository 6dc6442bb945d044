/**
 * TIFF. libvips decodes it, but takes a preview for the photo and any further channel for alpha,
 * and fails on or misreads Lab and YCbCr. So the tags that decide those are read here.
 */
import { FormatError } from "../../core/formats/format-error.ts";
import type { LoadPixels, PhotoSource } from "./source.ts";
import { loaderOf, openWithVips } from "./vips-source.ts";
import type { Vips, VipsImage } from "./vips.ts";

const TAG = {
  subfileType: 254,
  compression: 259,
  photometric: 262,
  subDirectories: 330,
  extraSamples: 338,
  subsampling: 530,
};

const PHOTOMETRIC = { rgb: 2, yCbCr: 6, cieLab: 8, iccLab: 9 };

/** The bit of the subfile type that marks a reduced copy of another image. */
const REDUCED = 1;

/** An extra sample that is no alpha: an infrared band, or a selection that Photoshop saved. */
const UNSPECIFIED = 0;

/** Their decoder converts YCbCr itself. */
const JPEG_COMPRESSIONS = [6, 7];

const COLOUR_BANDS: Partial<Record<string, number>> = { "b-w": 1, grey16: 1, cmyk: 4 };

/** Lab is relative to D50, as in Photoshop and ICC profiles. The matrix adapts by Bradford's method. */
const D50_WHITE = [0.9642, 1, 0.8252];
const D50_XYZ_TO_RGB = [3.1339, -1.6169, -0.4906, -0.9788, 1.9161, 0.0335, 0.0719, -0.229, 1.4052];

const SHORT = 3;

/** A photo follows its previews within this many pages. */
const MAX_PAGES = 8;

/** The first value of each tag of a page, and its offset in the file. */
type Page = Map<number, { value: number; at: number }>;

type Convert = (vips: Vips, samples: VipsImage) => VipsImage;

export async function openTiff(bytes: Uint8Array): Promise<PhotoSource> {
  const pages = pagesOf(bytes);
  const full = pages.findIndex((page) => !((page.get(TAG.subfileType)?.value ?? 0) & REDUCED));
  if (full < 0 && pages[0].has(TAG.subDirectories)) {
    throw new FormatError(
      "it shows only a preview, as a camera's raw file does. Export the photo as JPEG, PNG or plain TIFF.",
    );
  }
  const index = Math.max(full, 0);
  const page = pages[index];
  const convert = conversionOf(page);
  const loadSamples = loaderOf(convert ? declaredAsRgb(bytes, page) : bytes, `,page=${index}`);
  const load: LoadPixels = (vips, options) => {
    const samples = loadSamples(vips, options);
    const count = COLOUR_BANDS[samples.interpretation] ?? (samples.bands < 3 ? 1 : 3);
    const hasAlpha = samples.bands > count && page.get(TAG.extraSamples)?.value !== UNSPECIFIED;
    if (!convert) return samples.extractBand(0, { n: count + Number(hasAlpha) });
    const rgb = convert(vips, samples.extractBand(0, { n: 3 }));
    return hasAlpha ? rgb.bandjoin(samples.extractBand(3).cast("uchar", { shift: true })) : rgb;
  };
  return { ...(await openWithVips(bytes, "TIFF", load)), exif: bytes };
}

/** Classic TIFF has offsets of 4 bytes, and BigTIFF of 8. */
function pagesOf(bytes: Uint8Array): Page[] {
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const isLittleEndian = file.toString("latin1", 0, 2) === "II";
  const read = (at: number, length: number): number => {
    if (at + length > file.length) throw new Error("A directory ends early");
    const low = Math.min(length, 6);
    return isLittleEndian ? file.readUIntLE(at, low) : file.readUIntBE(at + length - low, low);
  };
  const [countBytes, word] = read(2, 2) === 42 ? [2, 4] : [8, 8];
  const pages: Page[] = [];
  for (let start = read(word, word); pages.length < MAX_PAGES;) {
    const page: Page = new Map();
    let entry = start + countBytes;
    for (let left = read(start, countBytes); left > 0; left--, entry += 4 + 2 * word) {
      const tag = read(entry, 2);
      if (!Object.values(TAG).includes(tag)) continue;
      const length = read(entry + 2, 2) === SHORT ? 2 : 4;
      const field = entry + 4 + word;
      const at = length * read(entry + 4, word) <= word ? field : read(field, word);
      page.set(tag, { value: read(at, length), at });
    }
    pages.push(page);
    if (!((page.get(TAG.subfileType)?.value ?? 0) & REDUCED)) break;
    if ((start = read(entry, word)) === 0) break;
  }
  return pages;
}

/** A copy whose samples libvips delivers as they are stored. */
function declaredAsRgb(bytes: Uint8Array, page: Page): Uint8Array {
  const at = page.get(TAG.photometric)?.at ?? 0;
  // The value is under 256, so it is the first of the field's bytes that is not 0.
  return bytes.with(
    at + bytes.subarray(at, at + 4).findIndex((byte) => byte !== 0),
    PHOTOMETRIC.rgb,
  );
}

/** To 8-bit sRGB. Null if libvips reads the colour space correctly. */
function conversionOf(page: Page): Convert | null {
  const [photometric, compression = 1, subsampling] = [
    TAG.photometric,
    TAG.compression,
    TAG.subsampling,
  ].map((tag) => page.get(tag)?.value);
  if (photometric === PHOTOMETRIC.cieLab || photometric === PHOTOMETRIC.iccLab) {
    return (vips, samples) => fromLab(vips, samples, photometric === PHOTOMETRIC.cieLab);
  }
  const isPlain = subsampling === 1 && !JPEG_COMPRESSIONS.includes(compression);
  return photometric === PHOTOMETRIC.yCbCr && isPlain ? fromYCbCr : null;
}

/** L* spans the samples' range. a* and b* are in two's complement, or else offset by 128. */
function fromLab(vips: Vips, samples: VipsImage, isSigned: boolean): VipsImage {
  const unit = samples.format === "uchar" ? 1 : 256;
  const offset = isSigned ? samples.eor([0, 128 * unit, 128 * unit]) : samples;
  return offset
    .linear([100 / (256 * unit - 1), 1 / unit, 1 / unit], [0, -128, -128])
    .copy({ interpretation: "lab" })
    .Lab2XYZ({ temp: D50_WHITE })
    .recomb(vips.Image.newMatrix(3, 3, D50_XYZ_TO_RGB))
    .copy({ interpretation: "scrgb" })
    .colourspace("srgb");
}

/** ITU-R BT.601 at full range, TIFF's default. */
function fromYCbCr(vips: Vips, samples: VipsImage): VipsImage {
  const toRgb = vips.Image.newMatrix(3, 3, [1, 0, 1.402, 1, -0.344136, -0.714136, 1, 1.772, 0]);
  return samples
    .cast("uchar", { shift: true })
    .linear(1, [0, -128, -128])
    .recomb(toRgb)
    .linear(1, 0.5, { uchar: true })
    .copy({ interpretation: "srgb" });
}
