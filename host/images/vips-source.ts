/** The types that libvips reads by itself. */
import type { PhotoType } from "./photo-types.ts";
import type { PhotoSource } from "./source.ts";
import { withVips, type Vips, type VipsImage } from "./vips.ts";

const JPEG_SHRINKS = [8, 4, 2, 1];

/** The kind, the width, the height and the value of white. */
const PNM_HEADER_NUMBERS = 4;

export async function openWithVips(bytes: Uint8Array, type: PhotoType): Promise<PhotoSource> {
  const plugin = type === "AVIF" ? "vips-heif.wasm" : undefined;
  const load = (vips: Vips, shrink: number): VipsImage => {
    // Left to itself, libvips paints the missing part of a cut-off file grey.
    const options = `access=sequential,fail_on=error${shrink > 1 ? `,shrink=${shrink}` : ""}`;
    return vips.Image.newFromBuffer(bytes, options);
  };
  return withVips((vips) => {
    const header = load(vips, 1);
    const samples = header.width * header.height * header.bands;
    return {
      size: { width: header.width, height: header.height },
      orientation: header.getTypeof("orientation") ? header.getInt("orientation") : 1,
      shrinks: type === "JPEG" ? JPEG_SHRINKS : [1],
      plugin,
      async prepare() {
        if (type === "PGM/PPM") checkTextSamples(bytes, samples);
        return load;
      },
    };
  }, plugin);
}

/** libvips fills a cut-off text PGM or PPM with zeros, and reports nothing. */
function checkTextSamples(bytes: Uint8Array, expected: number): void {
  if (!"23".includes(String.fromCharCode(bytes[1]))) return;
  const isDigit = (byte: number): boolean => byte >= 0x30 && byte <= 0x39;
  let numbers = 0;
  for (let at = 1; at < bytes.length; at++) {
    if (isDigit(bytes[at]) && !isDigit(bytes[at - 1])) numbers++;
  }
  if (numbers < PNM_HEADER_NUMBERS + expected) throw new Error("The samples end early");
}
