import { join } from "node:path";
import { extensionOf, stemOf } from "../../../core/formats/file-name.ts";
import type { NamedBytes } from "../../../core/formats/format.ts";
import type { PairDocument } from "../../../core/project/document.ts";
import { digestOfFile, statOrNull } from "../files/disk.ts";
import { safeFileName } from "../files/names.ts";
import { forBoth, type Pair, type Photo } from "../pair.ts";
import { trustServerOf, wayTo } from "./photo-paths.ts";

/** Hex digits of a digest that tell a photo from another of the same name. */
const DISTINGUISHING_DIGITS = 8;

/**
 * The document as a file in `folder` must hold it, with a relative path to each photo, and the
 * `copies` to write beside that file, under names that are free. Without a folder, the paths are
 * bare names. It writes nothing there.
 */
export async function placePhotos(
  { document, photos, lostPaths }: Pair,
  folder: string | undefined,
  isCopied: (photo: Photo) => boolean,
): Promise<{ document: PairDocument; copies: NamedBytes[] }> {
  const paths: (string | null)[] = [];
  const copies: NamedBytes[] = [];
  for (const [view, photo] of photos.entries()) {
    const path = photo ? photo.source.path : lostPaths[view];
    if (photo && (!path || !folder || isCopied(photo))) {
      const { name, isThere } = await nameFor(photo, folder, paths);
      paths.push(name);
      if (isThere || !isCopied(photo)) continue;
      const { fileOf } = await import("./photo-file.ts");
      copies.push({ name, bytes: (await fileOf(photo)).bytes });
    } else {
      if (photo && path) await trustServerOf(path);
      paths.push(path && folder ? await wayTo(folder, path) : null);
    }
  }
  const placed = forBoth((view) => {
    const reference = document.photos[view];
    return reference && { ...reference, path: paths[view] };
  });
  return { document: { ...document, photos: placed }, copies };
}

/** The plainest name that is free, or under which the folder holds this very photo. */
async function nameFor(
  { source, sha256 }: Photo,
  folder: string | undefined,
  taken: readonly (string | null)[],
): Promise<{ name: string; isThere: boolean }> {
  const plain = safeFileName(source.name);
  const digits = `-${sha256.slice(0, DISTINGUISHING_DIGITS)}`;
  for (let tries = 0; ; tries++) {
    const suffix = tries === 1 ? digits : `${digits}-${tries}`;
    const name = tries === 0 ? plain : stemOf(plain) + suffix + extensionOf(plain);
    if (taken.some((other) => other?.toLowerCase() === name.toLowerCase())) continue;
    if (!folder || !(await statOrNull(join(folder, name)))) return { name, isThere: false };
    if ((await digestOfFile(join(folder, name))) === sha256) return { name, isThere: true };
  }
}
