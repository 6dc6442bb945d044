/** Windows and OS/2 bitmaps: palettes, run lengths, bit fields, and rows in either order. */
import type { Size } from "../../core/image.ts";
import { fromPixels, type PhotoSource } from "./source.ts";

const FILE_HEADER_BYTES = 14;
const OS2_HEADER_BYTES = 12;
const MASKS_AT = 54;
const COMPRESSION = { none: 0, runs8: 1, runs4: 2, bitFields: 3, alphaBitFields: 6 };
const ESCAPE = { endOfRow: 0, endOfImage: 1, skip: 2 };

interface Header extends Size {
  readonly topDown: boolean;
  readonly bits: number;
  readonly compression: number;
  readonly pixelsAt: number;
  readonly paletteAt: number;
  readonly paletteEntryBytes: number;
}

/** Takes a stored value: an index into the palette, or packed channels. */
type PutPixel = (x: number, storedRow: number, value: number) => void;

/** A file that ends early makes `DataView` throw. */
export async function openBmp(bytes: Uint8Array): Promise<PhotoSource> {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const header = readHeader(view);
  return {
    size: { width: header.width, height: header.height },
    orientation: 1,
    shrinks: [1],
    async prepare() {
      const pixels = readPixels(view, header);
      return (vips) => fromPixels(vips, pixels, header);
    },
  };
}

function readHeader(view: DataView): Header {
  const headerBytes = view.getUint32(FILE_HEADER_BYTES, true);
  const isOs2 = headerBytes === OS2_HEADER_BYTES;
  const signedHeight = isOs2 ? view.getUint16(20, true) : view.getInt32(22, true);
  const header = {
    width: isOs2 ? view.getUint16(18, true) : view.getInt32(18, true),
    height: Math.abs(signedHeight),
    topDown: signedHeight < 0,
    bits: view.getUint16(isOs2 ? 24 : 28, true),
    compression: isOs2 ? COMPRESSION.none : view.getUint32(30, true),
    pixelsAt: view.getUint32(10, true),
    paletteAt: FILE_HEADER_BYTES + headerBytes,
    paletteEntryBytes: isOs2 ? 3 : 4,
  };
  const isKnown =
    [1, 2, 4, 8, 16, 24, 32].includes(header.bits) &&
    Object.values(COMPRESSION).includes(header.compression);
  if (!isKnown || header.width < 1 || header.height < 1) throw new Error("Unknown kind of bitmap");
  return header;
}

function readPixels(view: DataView, header: Header): Uint8Array {
  const { width, height, topDown, bits, compression } = header;
  const rgb = new Uint8Array(3 * width * height);
  const channelOf = bits <= 8 ? paletteReader(view, header) : bitFieldReader(view, header);
  const put: PutPixel = (x, storedRow, value) => {
    if (x >= width || storedRow >= height) return;
    const at = 3 * ((topDown ? storedRow : height - 1 - storedRow) * width + x);
    for (let channel = 0; channel < 3; channel++) rgb[at + channel] = channelOf(value, channel);
  };
  const hasRuns = compression === COMPRESSION.runs8 || compression === COMPRESSION.runs4;
  (hasRuns ? readRuns : readRows)(view, header, put);
  return rgb;
}

type ChannelReader = (value: number, channel: number) => number;

function paletteReader(view: DataView, { paletteAt, paletteEntryBytes }: Header): ChannelReader {
  return (index, channel) => view.getUint8(paletteAt + index * paletteEntryBytes + 2 - channel);
}

function bitFieldReader(view: DataView, { bits, compression }: Header): ChannelReader {
  const usualMasks = bits === 16 ? [0x7c00, 0x3e0, 0x1f] : [0xff0000, 0xff00, 0xff];
  const masks = usualMasks.map((usual, channel) =>
    compression === COMPRESSION.none ? usual : view.getUint32(MASKS_AT + 4 * channel, true),
  );
  return (value, channel) => Math.round((255 * ((value & masks[channel]) >>> 0)) / masks[channel]);
}

/** The `index`th value of `bits` bits in the run of values that starts at byte `start`. */
function valueAt(view: DataView, start: number, index: number, bits: number): number {
  const at = start + Math.floor((index * bits) / 8);
  if (bits === 32) return view.getUint32(at, true);
  if (bits === 24) return view.getUint16(at, true) | (view.getUint8(at + 2) << 16);
  if (bits === 16) return view.getUint16(at, true);
  return (view.getUint8(at) >> (8 - bits - ((index * bits) % 8))) & ((1 << bits) - 1);
}

function readRows(view: DataView, { width, height, bits, pixelsAt }: Header, put: PutPixel): void {
  const rowBytes = 4 * Math.ceil((width * bits) / 32);
  for (let row = 0; row < height; row++) {
    for (let x = 0; x < width; x++) put(x, row, valueAt(view, pixelsAt + row * rowBytes, x, bits));
  }
}

function readRuns(view: DataView, { height, bits, pixelsAt }: Header, put: PutPixel): void {
  for (let at = pixelsAt, x = 0, row = 0; row < height;) {
    const repeats = view.getUint8(at++);
    const code = view.getUint8(at++);
    if (repeats > 0) {
      for (let i = 0; i < repeats; i++) put(x++, row, valueAt(view, at - 1, i % (8 / bits), bits));
    } else if (code === ESCAPE.endOfImage) {
      return;
    } else if (code === ESCAPE.endOfRow) {
      [x, row] = [0, row + 1];
    } else if (code === ESCAPE.skip) {
      x += view.getUint8(at++);
      row += view.getUint8(at++);
    } else {
      for (let i = 0; i < code; i++) put(x++, row, valueAt(view, at, i, bits));
      at += 2 * Math.ceil((code * bits) / 16);
    }
  }
}
