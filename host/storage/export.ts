/** Exports a pair to the disk or to memory, with the paths of its photos or with copies of them. */
import { basename, dirname, join, resolve } from "node:path";
import type { ExistingFile, Written } from "../../core/formats/format.ts";
import { formatFor } from "../../core/formats/formats.ts";
import { InputError } from "../../core/input-error.ts";
import type { Control } from "../../core/progress.ts";
import { isFile, readNamedBytes } from "./files/disk.ts";
import { isOwnOutput } from "./own-output.ts";
import { type Backup, checkDestination, type OverwriteRules, writeFiles } from "./overwrite.ts";
import { forBoth, type Pair, type Photo } from "./pair.ts";
import { type jpegCopyOf, needsJpegCopy } from "./photos/jpeg-copy.ts";
import { imageFolderOf } from "./photos/photo-paths.ts";
import { placePhotos } from "./photos/place-photos.ts";
import type { renderExport, RenderOptions } from "./render-export.ts";
import type { Runs } from "./runs.ts";

export interface ExportOptions extends RenderOptions {
  /**
   * For a format that names its photos: copies their files beside the output, GPS tags and all.
   * By default a file gets only photos that were unpacked from pixels, which have no tags, and no
   * file that it could name. Photos that its readers cannot open always come, as JPEG copies.
   */
  readonly withPhotos?: boolean;
}

export interface ExportedFiles {
  /** The output first. */
  readonly paths: readonly string[];
  readonly leftOut: readonly string[];
  readonly backups: readonly Backup[];
}

type Render = Runs<"renderExport", typeof renderExport> & Runs<"jpegCopyOf", typeof jpegCopyOf>;

/** The pair's photos count among the inputs. */
export async function exportToFile(
  run: Render,
  pair: Pair,
  { path, withPhotos, ...options }: ExportOptions & { readonly path: string },
  { inputs, ...rest }: OverwriteRules,
  control: Control = {},
): Promise<ExportedFiles> {
  const photoPaths = pair.photos.flatMap((photo) => photo?.source.path ?? []);
  const rules = { ...rest, inputs: [...inputs, ...photoPaths] };
  await checkDestination(path, { ...rules, overwrite: true });

  const folder = dirname(path);
  const isCopied = (photo: Photo): boolean => withPhotos ?? !!photo.isUnpacked;
  const { document, photos, copies, isConverted } = await linkPhotos(
    run,
    pair,
    options.format,
    resolve(folder),
    isCopied,
  );
  const existing = await fileToUpdate(path, options.format, pair);
  const input = { ...options, pair: { ...pair, document, photos }, name: basename(path), existing };
  const { files, leftOut } = await run("renderExport", input, control);
  control.onProgress?.({ stage: "Writing", fraction: 1 });
  control.signal?.throwIfAborted();

  const outputs = [...files, ...copies].map(({ name, bytes }, index) => ({
    path: index === 0 ? path : join(folder, name),
    bytes,
  }));
  const backups = await writeFiles(outputs, rules);
  const paths = outputs
    .slice(0, withPhotos || isConverted ? undefined : files.length)
    .map((file) => file.path);
  return { paths, leftOut, backups };
}

/** Photo paths are relative to `folder`. Without one they are bare names, as for a download. */
export async function exportToMemory(
  run: Render,
  pair: Pair,
  { folder, withPhotos = false, ...options }: ExportOptions & { name: string; folder?: string },
  control?: Control,
): Promise<Written> {
  const { document, photos, copies } = await linkPhotos(
    run,
    pair,
    options.format,
    folder,
    () => withPhotos,
  );
  const input = { ...options, pair: { ...pair, document, photos } };
  const { files, leftOut } = await run("renderExport", input, control);
  return { files: [...files, ...copies], leftOut };
}

async function fileToUpdate(
  path: string,
  format: string,
  { photos }: Pair,
): Promise<ExistingFile | undefined> {
  if (!formatFor("", format).updatesExisting || !(await isFile(path))) return undefined;
  const { bytes } = await readNamedBytes(path);
  const photoPaths = photos.map((photo) =>
    photo?.source.path ? resolve(photo.source.path) : null,
  );
  return isOwnOutput(bytes) ? undefined : { bytes, photoPaths };
}

async function linkPhotos(
  run: Render,
  pair: Pair,
  format: string,
  folder: string | undefined,
  isWanted: (photo: Photo) => boolean,
): Promise<
  Awaited<ReturnType<typeof placePhotos>> & Pick<Pair, "photos"> & { isConverted: boolean }
> {
  const target = formatFor("", format);
  const { photos: use, namesFromImageFolder } = target;
  if (use !== "linked")
    return { document: pair.document, photos: pair.photos, copies: [], isConverted: false };
  const photos = await Promise.all(
    forBoth(async (view) => {
      const photo = pair.photos[view];
      const isConverted = photo && (await needsJpegCopy(photo, target));
      return isConverted ? run("jpegCopyOf", { photo }) : photo;
    }),
  );
  const isConverted = photos.some((photo, view) => photo !== pair.photos[view]);
  const isCopied = (photo: Photo): boolean => !pair.photos.includes(photo) || isWanted(photo);
  const linked = photos.flatMap((photo, view) => {
    const path = photo && !isCopied(photo) && photo.source.path;
    return path ? [{ path, sourceName: pair.document.sourceImages[view]?.name }] : [];
  });
  // Copies go beside the output, which makes that the folder of the images.
  const imageFolder = namesFromImageFolder && linked.length === 2 && imageFolderOf(linked, folder);
  const placed = await placePhotos({ ...pair, photos }, imageFolder || folder, isCopied);
  const isApart = placed.document.photos.some((photo) => photo?.path?.startsWith("../"));
  if (namesFromImageFolder && isConverted && isApart) {
    throw new InputError(
      "COLMAP needs both photos in one folder, and one is written as a JPEG copy. " +
        "Include the photos, or add --with-photos.",
    );
  }
  // Masks are still found in the originals, but points go by the linked file's orientation.
  const oriented = forBoth((view) => {
    const [original, copy] = [pair.photos[view], photos[view]];
    return original && copy && { ...original, orientation: copy.orientation };
  });
  return { ...placed, photos: oriented, isConverted };
}
