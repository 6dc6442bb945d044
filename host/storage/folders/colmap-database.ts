/** The pairs of a folder as one COLMAP database, in which pairs that share a photo share its keypoints. */
import { basename, dirname, join, resolve } from "node:path";
import { colmapDatabase, imageNameOf } from "../../../core/formats/colmap/format.ts";
import {
  type ColmapPair,
  toColmapPair,
  UNVERIFIED,
  type writeDatabase,
} from "../../../core/formats/colmap/write-database.ts";
import { extensionOf, stemOf } from "../../../core/formats/file-name.ts";
import type { NamedBytes } from "../../../core/formats/format.ts";
import { leftOutBy } from "../../../core/formats/formats.ts";
import { droppedWithOutliers } from "../../../core/formats/left-out.ts";
import { InputError } from "../../../core/input-error.ts";
import { hasLabels } from "../../../core/project/document.ts";
import { rigidInliers } from "../../../core/project/object-kinds.ts";
import { keepRows } from "../../../core/project/rows.ts";
import type { ExportedFiles, ExportOptions } from "../export.ts";
import { readSource } from "../files/disk.ts";
import { portablePath, safeFileName, uniqueNamer } from "../files/names.ts";
import { type OverwriteRules, writeFiles } from "../overwrite.ts";
import { markAsOwn } from "../own-output.ts";
import { forBoth, type Pair, type Photo } from "../pair.ts";
import { type jpegCopyOf, needsJpegCopy } from "../photos/jpeg-copy.ts";
import { imageFolderOf } from "../photos/photo-paths.ts";
import type { Runs } from "../runs.ts";

/** Where copies of the photos go, from the database. */
const COPIES_FOLDER = "images";

interface DatabaseImage {
  /** Null for one that is only named, by the file that the matches came from. */
  readonly path: string | null;
  readonly name: string;
  readonly sourceName?: string;
  readonly photo?: Photo;
}

/** Collects pairs one at a time, and keeps only their matches. */
export class FolderDatabase {
  /** By content, so that a photo that was copied into the folders of several pairs is one image. */
  private readonly images = new Map<string, DatabaseImage>();
  /** Their images are named by the keys of `images`. */
  private readonly pairs = new Map<string, ColmapPair & { title: string }>();
  private readonly leftOut = new Set<string>();

  constructor(
    private readonly run: Runs<"writeDatabase", typeof writeDatabase> &
      Runs<"jpegCopyOf", typeof jpegCopyOf>,
    private readonly options: Pick<ExportOptions, "outliers" | "withPhotos"> = {},
  ) {}

  get pairCount(): number {
    return this.pairs.size;
  }

  /** Throws an `InputError`, and adds nothing, if the database cannot take the pair. */
  add(title: string, pair: Pair): void {
    const { document, photos } = pair;
    const refusal = colmapDatabase.refuses?.({ document, photos: [] });
    if (refusal) throw new InputError(`It is not a pair of photos: ${refusal}`);
    const images = forBoth((view) => this.imageOf(pair, view));
    const keys = forBoth((view) => document.photos[view]?.sha256 ?? images[view].name);
    if (keys[0] === keys[1]) throw new InputError("Its two photos are the same.");
    const pairKey = JSON.stringify(keys.toSorted());
    const earlier = this.pairs.get(pairKey);
    if (earlier) throw new InputError(`It has the same two photos as ${earlier.title}.`);

    const keepsAll = this.options.outliers || !hasLabels(document);
    const converted = toColmapPair({
      name: title,
      document: keepsAll ? document : keepRows(document, rigidInliers(document)),
      photos: photos.map((photo) => photo && { ...photo, path: photo.source.name }),
    });
    const named = converted.images.map((image, view) => ({ ...image, name: keys[view] }));
    this.pairs.set(pairKey, { ...converted, images: named, title });
    for (const [view, key] of keys.entries()) {
      if (!this.images.get(key)?.photo) this.images.set(key, images[view]);
    }
    for (const part of leftOutBy(colmapDatabase, { document, photos: [] })) this.leftOut.add(part);
    for (const part of keepsAll ? [] : droppedWithOutliers(document)) this.leftOut.add(part);
    if (!converted.isInlier) this.leftOut.add(UNVERIFIED);
  }

  /** The database comes first. Its images are named from `imageFolder`, if any has a file. */
  async render(
    name: string,
    folder?: string,
  ): Promise<{ files: NamedBytes[]; leftOut: string[]; imageFolder: string | null }> {
    const onDisk = [...this.images.values()].flatMap(({ path, sourceName }) =>
      path ? [{ path, sourceName }] : [],
    );
    const imageFolder = imageFolderOf(onDisk, folder);
    if (onDisk.length > 0 && imageFolder === null && !this.options.withPhotos) {
      throw new InputError(
        `${name}: the photos are on several drives. Include the photos, or add --with-photos.`,
      );
    }
    const names = new Map<string, string>();
    const copies: NamedBytes[] = [];
    const unique = uniqueNamer();
    for (const [key, { path, name: bare, photo }] of this.images) {
      const isConverted = photo && (await needsJpegCopy(photo, colmapDatabase));
      if (isConverted && !this.options.withPhotos) {
        throw new InputError(
          `${name}: COLMAP cannot open ${bare}. Include the photos, or add --with-photos, for JPEG copies.`,
        );
      }
      const source = (isConverted ? await this.run("jpegCopyOf", { photo }) : photo)?.source;
      const original = path && imageFolder ? portablePath(imageFolder, path) : bare;
      const wanted = isConverted ? `${original}.jpg` : original;
      const extension = wanted.slice(wanted.length - extensionOf(basename(wanted)).length);
      const isTaken = unique(wanted) !== wanted;
      const own = isTaken ? `${stemOf(wanted)}-${names.size + 1}${extension}` : wanted;
      if (isTaken && !(source && this.options.withPhotos)) {
        throw new InputError(
          `${name}: the pairs mean two different photos by ${wanted}. Relink one.`,
        );
      }
      names.set(key, own);
      if (source && this.options.withPhotos) {
        copies.push({ name: `${COPIES_FOLDER}/${own}`, bytes: (await readSource(source)).bytes });
      }
    }
    const pairs = [...this.pairs.values()].map((pair) => ({
      ...pair,
      images: pair.images.map((image) => ({ ...image, name: names.get(image.name) ?? image.name })),
    }));
    const bytes = markAsOwn(await this.run("writeDatabase", pairs));
    return {
      files: [{ name, bytes }, ...copies],
      leftOut: [...this.leftOut],
      imageFolder: copies.length > 0 ? resolve(folder ?? "", COPIES_FOLDER) : imageFolder,
    };
  }

  async write(
    path: string,
    { inputs, ...rules }: OverwriteRules,
  ): Promise<ExportedFiles & { imageFolder: string | null }> {
    const folder = dirname(path);
    const { files, ...rest } = await this.render(basename(path), resolve(folder));
    const photoPaths = new Set([...this.images.values()].map((image) => image.path));
    const outputs = files
      .map(({ name, bytes }) => ({ path: join(folder, name), bytes }))
      // A photo may lie where its copy would.
      .filter((file) => !photoPaths.has(resolve(file.path)));
    const backups = await writeFiles(outputs, { ...rules, inputs });
    return { ...rest, paths: outputs.map((file) => file.path), backups };
  }

  private imageOf({ document, photos, lostPaths }: Pair, view: 0 | 1): DatabaseImage {
    const photo = photos[view] ?? undefined;
    const source = photo?.source;
    if (source?.path === null && !this.options.withPhotos) {
      throw new InputError("Its photos have no files. Include the photos, or add --with-photos.");
    }
    const sourceName = document.sourceImages[view]?.name;
    if (source) return { path: source.path, name: safeFileName(source.name), sourceName, photo };
    const named = document.sourceImages[view] ?? document.photos[view];
    if (!named) throw new InputError("It names no photos. Attach them first.");
    return { path: lostPaths[view], name: imageNameOf(named.name), sourceName };
  }
}
