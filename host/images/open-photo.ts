/** Reads a photo's header, and turns a decoder's failure into a message. */
import { FormatError, listed } from "../../core/formats/format-error.ts";
import type { NamedBytes } from "../../core/formats/format.ts";
import { checkNotVideo } from "../../core/formats/video.ts";
import { InputError } from "../../core/input-error.ts";
import { MAX_PHOTO_PIXELS } from "../../core/limits.ts";
import { openBmp } from "./bmp-source.ts";
import { openHeic } from "./heic-source.ts";
import { openJpeg } from "./jpeg-source.ts";
import { PHOTO_TYPE_NAMES, photoTypeOf, type PhotoType } from "./photo-types.ts";
import { openTiff } from "./tiff-source.ts";
import { openPnm, openWithVips } from "./vips-source.ts";
import type { PhotoSource } from "./source.ts";
import { reasonOf } from "./vips.ts";

type Open = (bytes: Uint8Array, type: PhotoType) => Promise<PhotoSource>;

const OWN_READERS: Partial<Record<PhotoType, Open>> = {
  BMP: openBmp,
  HEIC: openHeic,
  JPEG: openJpeg,
  "PGM/PPM": openPnm,
  TIFF: openTiff,
};

export async function openPhoto({ name, bytes }: NamedBytes): Promise<PhotoSource> {
  if (bytes.length === 0) throw new InputError(`${name} is empty. Copy or save it again.`);
  const type = photoTypeOf(bytes);
  if (!type) {
    checkNotVideo({ name, bytes });
    throw new InputError(
      `${name} is not a photo that Pairfit can read. It reads ${listed(PHOTO_TYPE_NAMES)}.`,
    );
  }
  const source = await blamingFile(name, () => (OWN_READERS[type] ?? openWithVips)(bytes, type));
  const { width, height } = source.size;
  if (width * height > MAX_PHOTO_PIXELS) {
    throw new InputError(
      `${name} has ${width} × ${height} pixels, which is over the limit of ` +
        `${MAX_PHOTO_PIXELS / 1e6} megapixels. Shrink or crop it first.`,
    );
  }
  return source;
}

/** What a codec's failure says about the file, if not that it is damaged. */
const CAUSES: readonly (readonly [reason: RegExp, trouble: string])[] = [
  [
    /out of memory|insufficient memory|allocat/i,
    "needs more memory than its decoder has. Shrink it, or save it as a baseline JPEG.",
  ],
  [
    /not configured|not implemented|not a whole number of bytes|samples out of range|unsupported (codec|JPEG (data precision|process))/i,
    "uses a compression or a bit depth that Pairfit cannot decode. Save it as PNG.",
  ],
];

/** Runs a codec, and turns its failure into a sentence. A missing decoder is not the file's fault, and is rethrown. */
export async function blamingFile<Result>(
  name: string,
  decode: () => Promise<Result>,
): Promise<Result> {
  try {
    return await decode();
  } catch (cause) {
    if (cause instanceof FormatError) throw new InputError(`${name}: ${cause.message}`);
    if (cause instanceof Error && "code" in cause) throw cause;
    const trouble =
      CAUSES.find(([reason]) => reason.test(reasonOf(cause)))?.[1] ??
      "is cut off or damaged, so the photo cannot be read. Copy or save it again.";
    throw new InputError(`${name} ${trouble}`, { cause });
  }
}
