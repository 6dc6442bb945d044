/** Which files Pairfit opens, and as what. */
import { open, readdir } from "node:fs/promises";
import { join } from "node:path";
import { MODEL_FILE } from "../../../core/formats/colmap/model-files.ts";
import { baseName, extensionOf } from "../../../core/formats/file-name.ts";
import { FORMATS } from "../../../core/formats/formats.ts";
import { checkNotVideo, isVideo } from "../../../core/formats/video.ts";
import { looksLikePhoto, PHOTO_EXTENSIONS } from "../../images/photo-types.ts";
import { isFile, reading, type Source, sourceAt, statOrNull } from "./disk.ts";
import { PROJECT_EXTENSION, sortedByName } from "./names.ts";

export type FileKind = "photo" | "data" | "project";

/** Enough for the signature of any image format. */
const SIGNATURE_BYTES = 256;

/** Null for a name that is not one of ours. */
export function kindByName(name: string): FileKind | null {
  const extension = extensionOf(name);
  if (extension === PROJECT_EXTENSION) return "project";
  if (PHOTO_EXTENSIONS.includes(extension)) return "photo";
  if (MODEL_FILE.test(baseName(name))) return "data";
  const isData = FORMATS.some((format) => format.read && format.extensions.includes(extension));
  return isData ? "data" : null;
}

/** For a file that the user chose: by its name if that says anything, and else by its content. */
export async function kindOf(source: Source): Promise<FileKind> {
  return kindByName(source.name) ?? (looksLikePhoto(await signatureOf(source)) ? "photo" : "data");
}

/** Throws for a video, without reading it whole. */
export async function refuseVideo(source: Source): Promise<void> {
  if (kindByName(source.name)) return;
  const bytes = await signatureOf(source);
  if (!looksLikePhoto(bytes)) checkNotVideo({ name: source.name, bytes });
}

export async function isVideoFile(path: string): Promise<boolean> {
  if (kindByName(path) || !(await isFile(path))) return false;
  const bytes = await signatureOf(sourceAt(path));
  return !looksLikePhoto(bytes) && isVideo({ name: path, bytes });
}

export interface Child {
  readonly name: string;
  readonly path: string;
  readonly kind: FileKind | "folder" | "video";
  readonly isLink: boolean;
}

/** The visible folders, and the files that Pairfit opens, in the order of their names. */
export async function childrenOf(
  folder: string,
  kindOfName: (name: string) => Child["kind"] | null = kindByName,
): Promise<Child[]> {
  const children: Child[] = [];
  for (const entry of await reading(folder, () => readdir(folder, { withFileTypes: true }))) {
    const { name } = entry;
    if (name.startsWith(".")) continue;
    const path = join(folder, name);
    const isLink = entry.isSymbolicLink();
    const type = isLink ? await statOrNull(path) : entry;
    // A broken link is listed, so that its pair fails and is not left out in silence.
    const kind = type?.isDirectory() ? "folder" : (!type || type.isFile()) && kindOfName(name);
    if (kind) children.push({ name, path, kind, isLink });
  }
  return sortedByName(children, ({ name }) => name);
}

export async function signatureOf(source: Source): Promise<Uint8Array> {
  if (source.path === null) return source.bytes;
  const { path } = source;
  // What is read from a pipe is gone.
  if (!(await isFile(path))) return new Uint8Array();
  return reading(path, async () => {
    const file = await open(path);
    try {
      const { buffer, bytesRead } = await file.read(new Uint8Array(SIGNATURE_BYTES));
      return buffer.subarray(0, bytesRead);
    } finally {
      await file.close();
    }
  });
}
