/** BMP, which libvips does not read. */
import { FormatError } from "../../core/formats/format-error.ts";
import { MAX_PHOTO_PIXELS } from "../../core/limits.ts";
import { fromPixels, type PhotoSource } from "./source.ts";

/** Offsets in a file with Windows' 40-byte header, which every later header extends. */
const FIELD = {
  pixelsAt: 10,
  headerBytes: 14,
  width: 18,
  height: 22,
  bits: 28,
  compression: 30,
  pixelBytes: 34,
  colours: 46,
  end: 54,
};

const OS2 = { headerBytes: 12, width: 18, height: 20, bits: 24 };
const RUN_LENGTH_COMPRESSIONS = [1, 2];
const BIT_FIELD_COMPRESSIONS = [3, 6];
const FIVE_BITS = 0x1f;

export async function openBmp(bytes: Uint8Array): Promise<PhotoSource> {
  const file = withPlainHeader(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
  const width = file.readInt32LE(FIELD.width);
  const height = Math.abs(file.readInt32LE(FIELD.height));
  if (width < 1 || height < 1) throw new Error("The bitmap has no pixels");
  if (file.readUInt16LE(FIELD.bits) === 2) {
    throw new FormatError("it is a BMP of 2 bits per pixel. Save it as PNG.");
  }
  return {
    size: { width, height },
    orientation: 1,
    shrinks: [1],
    async prepare() {
      checkRunsAreWhole(file);
      const { decode } = await import("bmp-ts");
      const { data } = decode(file, { toRGBA: true, maxResolutionInMP: MAX_PHOTO_PIXELS / 1e6 });
      const rgb = toRgb(data, file);
      return (vips) => fromPixels(vips, rgb, { width, height });
    },
  };
}

/** Drops the fourth byte, which is usually padding, and scales 5-bit white from bmp-ts's 248 to 255. */
function toRgb(data: Uint8Array, file: Buffer): Uint8Array {
  const rgb = new Uint8Array((data.length / 4) * 3);
  for (let channel = 0; channel < 3; channel++) {
    const mask = hasMasks(file) ? file.readUInt32LE(FIELD.end + 4 * channel) : FIVE_BITS;
    const white = mask / (mask & -mask);
    const gain = file.readUInt16LE(FIELD.bits) === 16 ? (255 * (white + 1)) / (256 * white) : 1;
    for (let pixel = 0; 4 * pixel < data.length; pixel++) {
      rgb[3 * pixel + channel] = Math.round(gain * data[4 * pixel + channel]);
    }
  }
  return rgb;
}

function hasMasks(file: Buffer): boolean {
  return BIT_FIELD_COMPRESSIONS.includes(file.readUInt32LE(FIELD.compression));
}

/** bmp-ts refuses OS/2's headers, and applies a long header's channel masks even if they are unset. */
function withPlainHeader(file: Buffer): Buffer {
  const headerBytes = file.readUInt32LE(FIELD.headerBytes);
  const plainBytes = FIELD.end - FIELD.headerBytes;
  const isOs2 = headerBytes === OS2.headerBytes;
  if (headerBytes === plainBytes || (!isOs2 && hasMasks(file))) return file;

  const pixelsAt = file.readUInt32LE(FIELD.pixelsAt);
  const header = Buffer.alloc(FIELD.end);
  file.copy(header, 0, 0, FIELD.headerBytes + headerBytes);
  let palette: Uint8Array = file.subarray(FIELD.headerBytes + headerBytes, pixelsAt);
  if (isOs2) {
    const triples = palette;
    const colours = Math.floor(triples.length / 3);
    palette = new Uint8Array(4 * colours).map((_, at) => triples[at - (at >> 2)]);
    header.writeInt32LE(file.readUInt16LE(OS2.width), FIELD.width);
    header.writeInt32LE(file.readUInt16LE(OS2.height), FIELD.height);
    header.writeUInt16LE(file.readUInt16LE(OS2.bits), FIELD.bits);
    header.writeUInt32LE(colours, FIELD.colours);
  }
  header.writeUInt32LE(plainBytes, FIELD.headerBytes);
  header.writeUInt32LE(FIELD.end + palette.length, FIELD.pixelsAt);
  return Buffer.concat([header, palette, file.subarray(pixelsAt)]);
}

/** bmp-ts would fill the rest of a cut-off run-length image with one colour. */
function checkRunsAreWhole(file: Buffer): void {
  if (!RUN_LENGTH_COMPRESSIONS.includes(file.readUInt32LE(FIELD.compression))) return;
  const end = file.readUInt32LE(FIELD.pixelsAt) + file.readUInt32LE(FIELD.pixelBytes);
  if (end > file.length) throw new Error("The pixels end early");
}
