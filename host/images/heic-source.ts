/**
 * HEIC, which the WebAssembly build of libvips leaves out. A file may also hold thumbnails, depth
 * maps and the rest of a burst: the photo is its primary image. libheif joins a grid's tiles and
 * applies the rotation itself.
 */
import type { heif_image_handle, MainModule } from "libheif-js/libheif-wasm/libheif.js";
import { createRequire } from "node:module";
import type { Size } from "../../core/image.ts";
import { fromPixels, type PhotoSource } from "./source.ts";

const EXIF_STARTS = ["Exif\0\0MM\0*", "Exif\0\0II*\0"];

export async function openHeic(bytes: Uint8Array): Promise<PhotoSource> {
  const size = withPrimaryImage(bytes, (heif, handle) => ({
    width: heif.heif_image_handle_get_width(handle),
    height: heif.heif_image_handle_get_height(handle),
  }));
  return {
    size,
    orientation: 1,
    shrinks: [1],
    exif: exifIn(bytes),
    async prepare() {
      const pixels = withPrimaryImage(bytes, (heif, handle) => decodeRgba(heif, handle, size));
      return (vips) => fromPixels(vips, pixels, size);
    },
  };
}

/** The package's own decoder class is not used: it prints its failures to standard output. */
function withPrimaryImage<Result>(
  bytes: Uint8Array,
  use: (heif: MainModule, handle: heif_image_handle) => Result,
): Result {
  const heif: MainModule = createRequire(import.meta.url)("libheif-js/wasm-bundle");
  const context = heif.heif_context_alloc();
  try {
    const { code, message } = heif.heif_context_read_from_memory(context, bytes);
    if (code !== heif.heif_error_code.heif_error_Ok) throw new Error(String(message));
    const handle = heif.heif_js_context_get_primary_image_handle(context);
    if (handle.code) throw new Error(handle.message);
    try {
      return use(heif, handle);
    } finally {
      heif.heif_image_handle_release(handle);
    }
  } finally {
    heif.heif_context_free(context);
  }
}

function decodeRgba(heif: MainModule, handle: heif_image_handle, size: Size): Uint8Array {
  const decoded = heif.heif_js_decode_image2(
    handle,
    heif.heif_colorspace.heif_colorspace_RGB,
    heif.heif_chroma.heif_chroma_interleaved_RGBA,
  );
  if (decoded.code) throw new Error(decoded.message);
  try {
    const { data, stride }: { data: Uint8Array; stride: number } = decoded.channels[0];
    const rowBytes = 4 * size.width;
    const pixels = new Uint8Array(rowBytes * size.height);
    for (let y = 0; y < size.height; y++) {
      pixels.set(data.subarray(y * stride, y * stride + rowBytes), y * rowBytes);
    }
    return pixels;
  } finally {
    heif.heif_image_release(decoded.image);
  }
}

/** The bindings give no metadata. The EXIF item lies uncompressed, and starts with ten known bytes. */
function exifIn(bytes: Uint8Array): Uint8Array | undefined {
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const start = EXIF_STARTS.map((mark) => file.indexOf(mark, 0, "latin1")).find((at) => at >= 0);
  return start === undefined ? undefined : bytes.subarray(start);
}
