/**
 * Ordinary JPEGs, by libjpeg-turbo alone. It gives the pixels that libvips gives, which takes ten
 * times as long to start: with libvips, `fit` takes 45% longer on two 854 × 480 photos. Unusual,
 * damaged and huge files are left to libvips.
 */
import readExif from "exif-reader";
import { createRequire } from "node:module";
import { latin1 } from "../../core/formats/bytes/binary.ts";
import type { Image, Size } from "../../core/image.ts";
import type { PhotoSource } from "./source.ts";
import { JPEG_SHRINKS, loaderOf, openWithVips } from "./vips-source.ts";

/** A phone's usual photo. It is held whole, where libvips would stream it. */
const MAX_PIXELS = 13_000_000;

const [START_OF_SCAN, APPLICATION_1] = [0xda, 0xe1];

/** The frame headers of baseline, extended and progressive JPEG. */
const FRAMES = [0xc0, 0xc1, 0xc2];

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

export async function openJpeg(bytes: Uint8Array): Promise<PhotoSource> {
  const header = headerOf(bytes);
  if (!header) return openWithVips(bytes, "JPEG");
  const { channels, ...facts } = header;
  return {
    ...facts,
    shrinks: JPEG_SHRINKS,
    prepare: async () => loaderOf(bytes),
    decodeAlone: () => decode(bytes, facts.size, channels),
  };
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
  if (size.width * size.height > MAX_PIXELS) return null;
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
