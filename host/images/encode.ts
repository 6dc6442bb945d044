/** Writes PNG and JPEG files: of pixels, of rasterised SVG, and of a warped photo. */
import type { NamedBytes, SvgLayer } from "../../core/formats/format.ts";
import type { Image, Size } from "../../core/image.ts";
import { withPhoto } from "./decode.ts";
import { fromPixels } from "./source.ts";
import { type VipsImage, withVips } from "./vips.ts";

/** High enough that a loupe shows the photo's detail and not the codec's blocks. */
const JPEG_QUALITY = 92;

/** Of zlib's 1 to 9. Photos hardly shrink further at the slower levels. */
const PNG_COMPRESSION = 3;

export async function encodeImage(image: Image, type: "png" | "jpeg"): Promise<Uint8Array> {
  return withVips((vips) => encodePixels(fromPixels(vips, image.pixels, image), type));
}

export function toJpeg(file: NamedBytes): Promise<Uint8Array> {
  return withPhoto(file, (_, photo) => encodePixels(photo, "jpeg"));
}

function encodePixels(pixels: VipsImage, type: "png" | "jpeg"): Uint8Array {
  return type === "png"
    ? pixels.pngsaveBuffer({ compression: PNG_COMPRESSION, filter: "sub", keep: "none" })
    : pixels.jpegsaveBuffer({ Q: JPEG_QUALITY, keep: "none" });
}

/** A PNG of our own SVGs on white, by resvg. Users' files never reach it. */
export function rasterise(
  { width, height }: Size,
  layers: readonly SvgLayer[],
): Promise<Uint8Array> {
  return withVips((vips) => {
    const background = vips.Image.black(width, height)
      .newFromImage([255, 255, 255])
      .copy({ interpretation: "srgb" });
    const images = layers.map(({ svg }) => vips.Image.svgloadBuffer(svg, { unlimited: true }));
    const corners = { x: layers.map(({ left }) => left), y: layers.map(({ top }) => top) };
    return background
      .composite(images, vips.BlendMode.over, corners)
      .extractBand(0, { n: 3 })
      .pngsaveBuffer({ compression: PNG_COMPRESSION, filter: "sub", keep: "none" });
  }, "vips-resvg.wasm");
}

/** A coordinate that is off any photo, and so black. */
const OUTSIDE = -1000;

/** The photo through a homography, as a file. The picture is encoded as it is made, and never held. */
export function warpPhoto(
  file: NamedBytes,
  toPhoto: readonly number[],
  { width, height }: Size,
  type: "png" | "jpeg",
): Promise<Uint8Array> {
  return withPhoto(file, (vips, photo) => {
    const grid = vips.Image.xyz(width, height).bandjoin(1);
    const mapped = grid.recomb(vips.Image.newMatrix(3, 3, [...toPhoto]));
    const divisor = mapped.extractBand(2);
    // Past a plane's horizon, the homography would show the photo again, upside down.
    const sources = divisor
      .more(0)
      .ifthenelse(mapped.extractBand(0, { n: 2 }).divide(divisor), OUTSIDE);
    return encodePixels(
      photo.mapim(sources, { interpolate: vips.Interpolate.newFromName("bicubic") }),
      type,
    );
  });
}
