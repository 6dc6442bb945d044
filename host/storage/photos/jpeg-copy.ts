/** Hugin, COLMAP, labelme and OpenCV open neither HEIC nor AVIF, so exports for them link JPEG copies. */
import type { Format } from "../../../core/formats/format.ts";
import { photoTypeOf } from "../../images/photo-types.ts";
import { digestOf, sourceOf } from "../files/disk.ts";
import { signatureOf } from "../files/file-kind.ts";
import type { Photo } from "../pair.ts";

export function convertedTypesOf({ photos, unreadablePhotos }: Format): readonly string[] {
  return photos === "linked" ? (unreadablePhotos ?? ["HEIC", "AVIF"]) : [];
}

/** By content: a HEIC file is often named `.jpg`. */
export async function needsJpegCopy({ source }: Photo, format: Format): Promise<boolean> {
  const type = photoTypeOf(await signatureOf(source));
  return type !== undefined && convertedTypesOf(format).includes(type);
}

/** `a.heic` becomes `a.heic.jpg`, in memory, without tags. Its pixels are upright. */
export async function jpegCopyOf({ photo }: { photo: Photo }): Promise<Photo> {
  const { fileOf } = await import("./photo-file.ts");
  const bytes = await (await import("../../images/encode.ts")).toJpeg(await fileOf(photo));
  const source = sourceOf({ name: `${photo.source.name}.jpg`, bytes });
  return { ...photo, source, sha256: digestOf(bytes), orientation: 1, isUnpacked: true };
}
