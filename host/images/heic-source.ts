/** HEIC, which the WebAssembly build of libvips leaves out. libheif applies the rotation itself. */
import { latin1 } from "../../core/formats/bytes/binary.ts";
import type { Size } from "../../core/image.ts";
import { fromPixels, type PhotoSource } from "./source.ts";

const BOX_HEADER_BYTES = 8;
const EXIF_STARTS = ["Exif\0\0MM\0*", "Exif\0\0II*\0"];

/** What `heic-decode` gives, beyond its typings. */
type Frames = Size[] & { dispose(): void };

export async function openHeic(buffer: Uint8Array): Promise<PhotoSource> {
  checkBoxes(buffer);
  const { default: decode } = await import("heic-decode");
  const frames = (await decode.all({ buffer })) as unknown as Frames;
  const size = { width: frames[0].width, height: frames[0].height };
  frames.dispose();
  return {
    size,
    orientation: 1,
    shrinks: [1],
    exif: exifIn(buffer),
    async prepare() {
      const { data } = await decode({ buffer });
      return (vips) => fromPixels(vips, new Uint8Array(data.buffer), size);
    },
  };
}

/** `heic-decode` gives no metadata. The EXIF item lies uncompressed, and starts with ten known bytes. */
function exifIn(bytes: Uint8Array): Uint8Array | undefined {
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const start = EXIF_STARTS.map((mark) => file.indexOf(mark, 0, "latin1")).find((at) => at >= 0);
  return start === undefined ? undefined : bytes.subarray(start);
}

/** Finds a cut-off file before libheif does, which would print its complaint to standard output. */
function checkBoxes(bytes: Uint8Array): void {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const needed = new Set(["meta", "mdat"]);
  for (let at = 0; at + BOX_HEADER_BYTES <= bytes.length;) {
    const type = latin1(bytes.subarray(at + 4, at + BOX_HEADER_BYTES));
    const declared = view.getUint32(at) || bytes.length - at;
    const length = declared === 1 ? Number(view.getBigUint64(at + BOX_HEADER_BYTES)) : declared;
    at += Math.max(length, BOX_HEADER_BYTES);
    // Phones append trailers that are not boxes, so only the pixels' own box must be whole.
    if (at > bytes.length && type === "mdat") throw new Error("The pixels end early");
    if (at <= bytes.length) needed.delete(type);
  }
  if (needed.size > 0) throw new Error(`No box of type ${[...needed].join(" or ")}`);
}
