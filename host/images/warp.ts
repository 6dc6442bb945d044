import type { NamedBytes } from "../../core/formats/format.ts";
import type { Size } from "../../core/image.ts";
import { withPhoto } from "./decode.ts";
import { encodePixels } from "./encode.ts";

/** A coordinate that is off any photo, and so black. */
const NOWHERE = -1000;

/** The photo through a homography, as a file. The picture is encoded as it is made, and never held. */
export function warpPhoto(
  file: NamedBytes,
  toPhoto: readonly number[],
  { width, height }: Size,
  type: "png" | "jpeg",
): Promise<Uint8Array> {
  return withPhoto(file, (vips, photo) => {
    const places = vips.Image.xyz(width, height).bandjoin(1);
    const mapped = places.recomb(vips.Image.newMatrix(3, 3, [...toPhoto]));
    const divisor = mapped.extractBand(2);
    // Past a plane's horizon, the homography would show the photo again, upside down.
    const sources = divisor
      .more(0)
      .ifthenelse(mapped.extractBand(0, { n: 2 }).divide(divisor), NOWHERE);
    return encodePixels(
      photo.mapim(sources, { interpolate: vips.Interpolate.newFromName("bicubic") }),
      type,
    );
  });
}
