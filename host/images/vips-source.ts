/** The types that libvips reads by itself. */
import type { PhotoType } from "./photo-types.ts";
import type { LoadPixels, PhotoSource } from "./source.ts";
import { type VipsImage, withVips } from "./vips.ts";

export const JPEG_SHRINKS = [8, 4, 2, 1];

export async function openWithVips(bytes: Uint8Array, type: PhotoType): Promise<PhotoSource> {
  const plugin = type === "AVIF" ? "vips-heif.wasm" : undefined;
  const load = loaderOf(bytes);
  return withVips((vips) => {
    const header = load(vips, { shrink: 1, failOn: "error" });
    return {
      size: { width: header.width, height: header.height },
      orientation: header.getTypeof("orientation") ? header.getInt("orientation") : 1,
      shrinks: type === "JPEG" ? JPEG_SHRINKS : [1],
      exif: type === "TIFF" ? bytes : exifOf(header),
      plugin,
      prepare: async () => load,
    };
  }, plugin);
}

export function loaderOf(bytes: Uint8Array): LoadPixels {
  return (vips, { shrink, failOn }) => {
    const options = `access=sequential,fail_on=${failOn}${shrink > 1 ? `,shrink=${shrink}` : ""}`;
    return vips.Image.newFromBuffer(bytes, options);
  };
}

function exifOf(header: VipsImage): Uint8Array | undefined {
  return header.getTypeof("exif-data") ? header.getBlob("exif-data").slice() : undefined;
}
