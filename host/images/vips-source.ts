/** The photo types that libvips decodes. */
import { latin1 } from "../../core/formats/bytes/binary.ts";
import type { PhotoType } from "./photo-types.ts";
import type { LoadPixels, PhotoSource } from "./source.ts";
import { type VipsImage, withVips } from "./vips.ts";

export const JPEG_SHRINKS = [8, 4, 2, 1];

export async function openWithVips(
  bytes: Uint8Array,
  type: PhotoType,
  load = loaderOf(bytes),
): Promise<PhotoSource> {
  const plugin = type === "AVIF" ? "vips-heif.wasm" : undefined;
  return withVips((vips) => {
    const header = load(vips, { shrink: 1, failOn: "error" });
    return {
      size: { width: header.width, height: header.height },
      orientation: header.getTypeof("orientation") ? header.getInt("orientation") : 1,
      shrinks: type === "JPEG" ? JPEG_SHRINKS : [1],
      exif: exifOf(header),
      plugin,
      prepare: async () => load,
    };
  }, plugin);
}

/** `more` holds further options of the loader, each after a comma. */
export function loaderOf(bytes: Uint8Array, more = ""): LoadPixels {
  return (vips, { shrink, failOn }) => {
    const options = `access=sequential,fail_on=${failOn}${shrink > 1 ? `,shrink=${shrink}` : ""}`;
    return vips.Image.newFromBuffer(bytes, options + more);
  };
}

function exifOf(header: VipsImage): Uint8Array | undefined {
  return header.getTypeof("exif-data") ? header.getBlob("exif-data").slice() : undefined;
}

/** The kind, then the width, the height and the value of white, with comments between. */
const HEADER = /^P(\d)(?:(?:\s|#[^\n]*\n)+\d+){3}/;
const LONGEST_HEADER = 4096;

/** Samples in a pixel, for the kinds that are written as text. */
const TEXT_CHANNELS: Partial<Record<string, number>> = { 2: 1, 3: 3 };

/** PGM and PPM. libvips silently misreads two kinds of file, which are handled here. */
export async function openPnm(bytes: Uint8Array): Promise<PhotoSource> {
  const head = latin1(bytes.subarray(0, LONGEST_HEADER));
  const [header = "", kind = ""] = HEADER.exec(head) ?? [];
  // libvips skips the rest of the header's last line, though samples may follow on it.
  const isLineShared = header !== "" && !/^[ \t\r]*\n/.test(head.slice(header.length));
  const normalised = isLineShared ? bytes.with(header.length, "\n".charCodeAt(0)) : bytes;
  const source = await openWithVips(normalised, "PGM/PPM");
  return {
    ...source,
    async prepare() {
      // libvips would fill the rest of a cut-off text with zeros.
      const channels = TEXT_CHANNELS[kind];
      const { width, height } = source.size;
      if (channels && countNumbers(bytes.subarray(header.length)) < channels * width * height) {
        throw new Error("The samples end early");
      }
      return source.prepare();
    },
  };
}

function countNumbers(text: Uint8Array): number {
  const isDigit = (byte: number): boolean => byte >= 0x30 && byte <= 0x39;
  let count = 0;
  for (let at = 1; at < text.length; at++) {
    if (isDigit(text[at]) && !isDigit(text[at - 1])) count++;
  }
  return count;
}
