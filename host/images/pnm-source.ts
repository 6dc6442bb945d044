/** PGM and PPM. libvips reads them, but gets two kinds of file wrong without a word. */
import { latin1 } from "../../core/formats/bytes/head.ts";
import type { PhotoSource } from "./source.ts";
import { openWithVips } from "./vips-source.ts";

/** The kind, then the width, the height and the value of white, with comments between. */
const HEADER = /^P(\d)(?:(?:\s|#[^\n]*\n)+\d+){3}/;
const LONGEST_HEADER = 4096;

/** Samples in a pixel, for the kinds that are written as text. */
const TEXT_CHANNELS: Partial<Record<string, number>> = { 2: 1, 3: 3 };

export async function openPnm(bytes: Uint8Array): Promise<PhotoSource> {
  const head = latin1(bytes.subarray(0, LONGEST_HEADER));
  const [header = "", kind = ""] = HEADER.exec(head) ?? [];
  // libvips skips the rest of the header's last line, though samples may follow on it.
  const isLineShared = header !== "" && !/^[ \t\r]*\n/.test(head.slice(header.length));
  const mended = isLineShared ? bytes.with(header.length, "\n".charCodeAt(0)) : bytes;
  const source = await openWithVips(mended, "PGM/PPM");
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
