/** Hugin, COLMAP, labelme and OpenCV open neither HEIC nor AVIF, so exports for them link JPEG copies. */
import { photoTypeOf } from "../../images/photo-types.ts";
import { digestOf, sourceOf } from "../files/disk.ts";
import { signatureOf } from "../files/file-kind.ts";
import type { Photo } from "../pair.ts";

/** By content: a HEIC file is often named `.jpg`. */
export async function needsJpegCopy({ source }: Photo): Promise<boolean> {
  const type = photoTypeOf(await signatureOf(source));
  return type === "HEIC" || type === "AVIF";
}

/** `a.heic` becomes `a.heic.jpg`, in memory, without tags. Both types decode upright, so no point moves. */
export async function jpegCopyOf({ photo }: { photo: Photo }): Promise<Photo> {
  const { fileOf } = await import("./photo-file.ts");
  const bytes = await (await import("../../images/encode.ts")).toJpeg(await fileOf(photo));
  const source = sourceOf({ name: `${photo.source.name}.jpg`, bytes });
  return { ...photo, source, sha256: digestOf(bytes), isUnpacked: true };
}
