import type { Image } from "../../core/image.ts";
import { fromPixels } from "./source.ts";
import { type VipsImage, withVips } from "./vips.ts";

/** High enough that a loupe shows the photo's detail and not the codec's blocks. */
const JPEG_QUALITY = 92;

/** Of zlib's 1 to 9. Photos hardly shrink further at the slower levels. */
const PNG_COMPRESSION = 3;

export async function encodeImage(image: Image, type: "png" | "jpeg"): Promise<Uint8Array> {
  return withVips((vips) => encodePixels(fromPixels(vips, image.pixels, image), type));
}

export function encodePixels(pixels: VipsImage, type: "png" | "jpeg"): Uint8Array {
  return type === "png"
    ? pixels.pngsaveBuffer({ compression: PNG_COMPRESSION, filter: "sub", keep: "none" })
    : pixels.jpegsaveBuffer({ Q: JPEG_QUALITY, keep: "none" });
}

/** A PNG of one of our own SVGs, by resvg. Users' files never reach it. */
export function rasterise(svg: Uint8Array): Promise<Uint8Array> {
  return withVips(
    (vips) =>
      vips.Image.svgloadBuffer(svg, { unlimited: true })
        .extractBand(0, { n: 3 })
        .pngsaveBuffer({ compression: PNG_COMPRESSION, filter: "sub", keep: "none" }),
    "vips-resvg.wasm",
  );
}
