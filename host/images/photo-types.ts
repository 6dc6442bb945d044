/** Recognises photos by their content. It loads no decoder. */
import { headOf } from "../../core/formats/bytes/binary.ts";

/** Signatures are matched against a file's first bytes, read as Latin-1. The first match wins. */
const PHOTO_TYPES = [
  { name: "JPEG", extensions: [".jpg", ".jpeg", ".jpe", ".jfif"], signature: /^\xff\xd8\xff/ },
  { name: "PNG", extensions: [".png"], signature: /^\x89PNG/ },
  { name: "WebP", extensions: [".webp"], signature: /^RIFF.{4}WEBP/s },
  { name: "AVIF", extensions: [".avif"], signature: /^.{4}ftyp(.{4}){0,6}avi[fs]/s },
  { name: "HEIC", extensions: [".heic", ".heif"], signature: /^.{4}ftyp(he[iv][cx]|m[is]f1)/s },
  { name: "TIFF", extensions: [".tif", ".tiff"], signature: /^(II[*+]\0|MM\0[*+])/ },
  { name: "BMP", extensions: [".bmp"], signature: /^BM.{13}\0{3}/s },
  { name: "PGM/PPM", extensions: [".pgm", ".ppm", ".pnm"], signature: /^P[2356]\s+(#|\d+\s+\d)/ },
] as const;

export type PhotoType = (typeof PHOTO_TYPES)[number]["name"];

export const PHOTO_TYPE_NAMES: readonly PhotoType[] = PHOTO_TYPES.map(({ name }) => name);

/** In lower case, each with its dot. */
export const PHOTO_EXTENSIONS: readonly string[] = PHOTO_TYPES.flatMap((type) => type.extensions);

export function photoTypeOf(bytes: Uint8Array): PhotoType | undefined {
  const head = headOf(bytes);
  return PHOTO_TYPES.find(({ signature }) => signature.test(head))?.name;
}

/** The first 128 bytes of a file are enough. */
export function looksLikePhoto(bytes: Uint8Array): boolean {
  return photoTypeOf(bytes) !== undefined;
}
