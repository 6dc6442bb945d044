/**
 * Ordinary JPEGs, by libjpeg-turbo alone. It gives the pixels that libvips gives, which takes ten
 * times as long to start: with libvips, `fit` takes 45% longer on two 854 × 480 photos. Unusual,
 * damaged and huge files are left to libvips.
 */
import readExif from "exif-reader";
import { createRequire } from "node:module";
import { joinBytes, latin1 } from "../../core/formats/bytes/binary.ts";
import type { Image, Size } from "../../core/image.ts";
import type { PhotoSource } from "./source.ts";
import { JPEG_SHRINKS, loaderOf, openWithVips } from "./vips-source.ts";

/** A phone's usual photo. It is held whole, where libvips would stream it. */
const MAX_PIXELS = 13_000_000;

const [END_OF_IMAGE, START_OF_SCAN, APPLICATION_1] = [0xd9, 0xda, 0xe1];

/** The frame headers of baseline, extended and progressive JPEG. */
const FRAMES = [0xc0, 0xc1, 0xc2];
const PROGRESSIVE_FRAME = 0xc2;

type Header = Pick<PhotoSource, "size" | "orientation" | "exif"> & { channels: 1 | 3 };

/** The package has no typings. */
interface Codec {
  readonly JPEGDecoder: new () => {
    getEncodedBuffer(length: number): Uint8Array;
    decode(): void;
    /** A copy, outside the codec's memory. */
    getDecodedBuffer(): Uint8ClampedArray;
    delete(): void;
  };
}

let codec: Promise<Codec> | undefined;

export async function openJpeg(file: Uint8Array): Promise<PhotoSource> {
  const header = headerOf(file);
  if (!header) return openWithVips(file, "JPEG");
  const { channels, ...facts } = header;
  const { size } = facts;
  const whole = async (): Promise<Uint8Array> =>
    hasEndMarker(file) ? file : withEndMarker(file, header);
  return {
    ...facts,
    shrinks: JPEG_SHRINKS,
    prepare: async () => loaderOf(await whole()),
    decodeAlone: async () =>
      size.width * size.height > MAX_PIXELS ? null : decode(file, size, channels),
  };
}

/**
 * Webcams and some encoders leave the marker out. The file is sound if it decodes without a warning
 * once it has one. libvips cannot judge that: it misses a warning in the last rows.
 */
async function withEndMarker(file: Uint8Array, { size, channels }: Header): Promise<Uint8Array> {
  // Of any final zeros, the first few may be data and the rest padding.
  const padding = file.findLastIndex((byte) => byte !== 0) + 1;
  const ends = [0, 1, 2, 3].map((zeros) => padding + zeros).filter((end) => end < file.length);
  for (const end of [file.length, ...ends]) {
    const closed = joinBytes([file.subarray(0, end), Uint8Array.of(0xff, END_OF_IMAGE)]);
    if (await decode(closed, size, channels)) return closed;
  }
  throw new Error("The pixels end early");
}

/** Throws if whole scans are missing too: with a marker added, no decoder would notice. */
function hasEndMarker(bytes: Uint8Array): boolean {
  if (bytes.at(-2) === 0xff && bytes.at(-1) === END_OF_IMAGE) return true;
  let [frame, missingCoefficients] = [0, 0];
  for (let at = 2; (at = bytes.indexOf(0xff, at) + 1) > 0 && at < bytes.length;) {
    const marker = bytes[at];
    if (marker === END_OF_IMAGE) return true;
    // Stuffed zeros, fill bytes and restart markers have no segment.
    if (marker < 0xc0 || marker === 0xff || (marker >= 0xd0 && marker <= 0xd8)) continue;
    const body = bytes.subarray(at + 3, (at += 1 + 256 * bytes[at + 1] + bytes[at + 2]));
    if (FRAMES.includes(marker)) [frame, missingCoefficients] = [marker, 64 * body[5]];
    if (marker === START_OF_SCAN) {
      const [first, last, bits] = frame === PROGRESSIVE_FRAME ? body.subarray(-3) : [0, 63, 0];
      const isFinal = (bits & 0x0f) === 0;
      if (isFinal) missingCoefficients -= body[0] * (last - first + 1);
    }
  }
  if (missingCoefficients > 0) throw new Error("The scans end early");
  return false;
}

function headerOf(bytes: Uint8Array): Header | null {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let frame: Uint8Array | undefined;
  let exif: Uint8Array | undefined;
  for (let at = 2; bytes[at + 1] !== START_OF_SCAN;) {
    if (at + 4 > bytes.length || bytes[at] !== 0xff || bytes[at + 1] === 0xff) return null;
    const marker = bytes[at + 1];
    const body = bytes.subarray(at + 4, (at += 2 + view.getUint16(at + 2)));
    if (FRAMES.includes(marker)) frame ??= body;
    if (marker === APPLICATION_1 && latin1(body.subarray(0, 4)) === "Exif") exif ??= body;
  }
  const [bits, heightHigh, heightLow, widthHigh, widthLow, channels] = frame?.subarray(0, 6) ?? [];
  const size = { width: 256 * widthHigh + widthLow, height: 256 * heightHigh + heightLow };
  const orientation = exif ? orientationIn(exif) : 1;
  const isOrdinary = bits === 8 && (channels === 1 || channels === 3);
  return isOrdinary && size.width * size.height > 0 && orientation
    ? { size, orientation, exif, channels }
    : null;
}

/** Null if the block is damaged: libvips may still find the tag in it. */
function orientationIn(exif: Uint8Array): number | null {
  try {
    const { Image } = readExif(Buffer.from(exif.buffer, exif.byteOffset, exif.length));
    const orientation = Image && (Image.Orientation === undefined ? 1 : Image.Orientation);
    return [1, 2, 3, 4, 5, 6, 7, 8].find((valid) => valid === orientation) ?? null;
  } catch {
    return null;
  }
}

/** `import()` would first scan the script for its exports, which takes longer than a photo. */
function loadCodec(): Promise<Codec> {
  const require = createRequire(import.meta.url);
  return require("@cornerstonejs/codec-libjpeg-turbo-8bit/decodewasmjs")();
}

/** Null at the first warning, such as that the file is cut off. */
async function decode(bytes: Uint8Array, size: Size, channels: 1 | 3): Promise<Image | null> {
  const decoder = new (await (codec ??= loadCodec())).JPEGDecoder();
  try {
    decoder.getEncodedBuffer(bytes.length).set(bytes);
    decoder.decode();
    return { ...size, channels, pixels: new Uint8Array(decoder.getDecodedBuffer().buffer) };
  } catch {
    // Each failure leaks some of the instance's stack, so the next photo gets a new instance.
    codec = undefined;
    return null;
  } finally {
    decoder.delete();
  }
}
