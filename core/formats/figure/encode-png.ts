import { zlibSync } from "fflate";
import type { Image } from "../../image.ts";
import { joinBytes } from "../bytes/binary.ts";
import { crc32 } from "../bytes/checksums.ts";

const SIGNATURE = Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a);

/** By the number of channels. */
const COLOUR_TYPES = { 1: 0, 3: 2 };

/** Each byte is stored as its difference from the mean of those to its left and above it. */
const AVERAGE_FILTER = 3;

const COMPRESSION_LEVEL = 4;

export function encodePng({ width, height, channels, pixels }: Image): Uint8Array {
  const stride = width * channels;
  const filtered = new Uint8Array(height * (stride + 1));
  for (let y = 0, from = 0, to = 0; y < height; y++) {
    filtered[to++] = AVERAGE_FILTER;
    for (let i = 0; i < stride; i++, from++) {
      const left = i < channels ? 0 : pixels[from - channels];
      const above = y === 0 ? 0 : pixels[from - stride];
      filtered[to++] = pixels[from] - ((left + above) >> 1);
    }
  }
  const layout = Uint8Array.of(8, COLOUR_TYPES[channels], 0, 0, 0);
  return joinBytes([
    SIGNATURE,
    chunk("IHDR", joinBytes([bigEndian(width), bigEndian(height), layout])),
    chunk("IDAT", zlibSync(filtered, { level: COMPRESSION_LEVEL })),
    chunk("IEND", new Uint8Array()),
  ]);
}

function chunk(type: string, data: Uint8Array): Uint8Array {
  const body = joinBytes([new TextEncoder().encode(type), data]);
  return joinBytes([bigEndian(data.length), body, bigEndian(crc32(body))]);
}

function bigEndian(value: number): Uint8Array {
  return Uint8Array.of(value >>> 24, value >>> 16, value >>> 8, value);
}
