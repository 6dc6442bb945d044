/** The slow half of an export, for a worker thread: a pair becomes the bytes of a format's files. */
import type { FigureView } from "../../core/formats/figure/view.ts";
import type {
  ExistingFile,
  ExportPhoto,
  Format,
  Graphics,
  Written,
} from "../../core/formats/format.ts";
import { formatFor, FORMATS } from "../../core/formats/formats.ts";
import { droppedWithOutliers } from "../../core/formats/left-out.ts";
import type { View } from "../../core/geometry/views.ts";
import { hasLabels, OUTLIER, type PairDocument } from "../../core/project/document.ts";
import { historyAfter, type Project, withoutHistory } from "../../core/project/history.ts";
import { rigidInliers } from "../../core/project/object-kinds.ts";
import { keepRows, rowsWhere } from "../../core/project/rows.ts";
import { sourceOf } from "./files/disk.ts";
import { markAsOwn } from "./own-output.ts";
import { forBoth, type Pair, type Photo } from "./pair.ts";
import type { Picture } from "./photos/photo-file.ts";
import type { Masker } from "./photos/photo-masks.ts";

export interface RenderOptions {
  /** The format's name. */
  readonly format: string;
  /** The photos whose masks to write. */
  readonly views?: readonly View[];
  /** The label to picture. */
  readonly structure?: number;
  readonly figure?: FigureView;
  /** By default they are written, unless the format `dropsOutliers`. */
  readonly outliers?: boolean;
  /** Keeps a project's undo history, with its earlier notes and deleted matches. */
  readonly history?: boolean;
}

/** Each library is loaded when a format first asks for it. */
export const GRAPHICS: Graphics = {
  encodePng: async (image) => (await import("../images/encode.ts")).encodeImage(image, "png"),
  rasterise: async (size, layers) => (await import("../images/encode.ts")).rasterise(size, layers),
  letter: async (texts, size) => (await import("../images/lettering.ts")).letter(texts, size),
};

/** `name` is the output's file name. The document's photo paths are written as they are. */
export async function renderExport(
  input: RenderOptions & { pair: Pair; name: string; existing?: ExistingFile },
): Promise<Written> {
  const { pair, name, views, structure, figure } = input;
  const format = formatFor("", input.format);
  const whole = input.history ? pair : withoutHistory(pair);
  const keepsOutliers =
    (input.outliers ?? !format.dropsOutliers) ||
    (format.dropsOutliers ? !hasLabels(pair.document) : pair.document.structures.length === 0);
  const { document, history } = keepsOutliers ? whole : withoutOutliers(whole, format);
  const photos = exportPhotosOf(pair);
  const request = { name, document, history, photos, views, structure, figure, graphics: GRAPHICS };
  const { files, leftOut: unwritten = [] } = await format.write({
    ...request,
    existing: input.existing,
  });
  const dropped = format.dropsOutliers && !keepsOutliers ? droppedWithOutliers(pair.document) : [];
  const leftOut = [...unwritten, ...dropped];
  return { files: files.map((file) => ({ ...file, bytes: markAsOwn(file.bytes) })), leftOut };
}

/** By name, the refusals of these formats that only slow geometry finds. */
export async function tryFormats(input: {
  document: PairDocument;
  names: readonly string[];
  structure?: number;
}): Promise<Record<string, string | null>> {
  const refusals: Record<string, string | null> = {};
  for (const format of FORMATS.filter(({ name }) => input.names.includes(name))) {
    refusals[format.name] =
      (await format.refusesOnTrial?.(input.document, input.structure)) ?? null;
  }
  return refusals;
}

/** The first photo, or a figure of the points where there is none. */
export async function renderThumbnail(input: {
  pair: Pair;
  longestSide: number;
}): Promise<Picture> {
  const { pair, longestSide } = input;
  const { describePhoto, renderPicture } = await import("./photos/photo-file.ts");
  if (pair.photos[0]) return renderPicture({ photo: pair.photos[0], longestSide });
  const { files } = await renderExport({ pair, name: "figure.png", format: "png" });
  return renderPicture({ photo: await describePhoto({ source: sourceOf(files[0]) }), longestSide });
}

export function exportPhotosOf({
  document,
  photos,
}: Pair): [ExportPhoto | null, ExportPhoto | null] {
  const makeMasker = async (): Promise<Masker> => {
    const [first, second] = photos;
    if (!first || !second) throw new TypeError("Expected both photos");
    const { maskSceneOf } = await import("../../core/pipeline/pipeline.ts");
    const { maskerOf } = await import("./photos/photo-masks.ts");
    return maskerOf([first, second], maskSceneOf(document));
  };
  let masker: Promise<Masker> | undefined;
  return forBoth((view) => {
    const photo = photos[view];
    if (!photo) return null;
    return {
      ...exportPhotoOf(photo, document.photos[view]?.path ?? photo.source.name),
      mask: async (maxPixels?: number) => (await (masker ??= makeMasker()))(view, maxPixels),
    };
  });
}

function exportPhotoOf(photo: Photo, path: string): ExportPhoto {
  const { width, height, orientation } = photo;
  return {
    width,
    height,
    orientation,
    path,
    async decode(longestSide, region) {
      const { pixelsOf } = await import("./photos/photo-file.ts");
      return (await pixelsOf(photo, { longestSide, region })).image;
    },
    async warp(...picture) {
      const { fileOf } = await import("./photos/photo-file.ts");
      return (await import("../images/encode.ts")).warpPhoto(await fileOf(photo), ...picture);
    },
  };
}

/** The history's steps lead to the document with its outliers, so they are dropped too. */
function withoutOutliers({ document, history }: Project, { dropsOutliers }: Format): Project {
  const { labels } = document;
  const inliers = dropsOutliers
    ? rigidInliers(document)
    : rowsWhere(labels.length, (row) => labels[row] !== OUTLIER);
  return { document: keepRows(document, inliers), history: historyAfter(history) };
}
