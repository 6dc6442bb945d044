import { basename, dirname, join, resolve } from "node:path";
import { OUTLIER, type PairDocument } from "../../../core/project/document.ts";
import { historyAfter } from "../../../core/project/history.ts";
import { keepRows, rowsWhere } from "../../../core/project/rows.ts";
import type { View } from "../../../core/geometry/views.ts";
import type { FigureView } from "../../../core/formats/figure/view.ts";
import type { ExportPhoto, NamedBytes, Written } from "../../../core/formats/format.ts";
import { formatFor } from "../../../core/formats/formats.ts";
import { InputError } from "../../../core/input-error.ts";
import type { ReportProgress } from "../../../core/progress.ts";
import { writeAtomically } from "../files/atomic-write.ts";
import { digestOf, digestOfFile } from "../files/digest.ts";
import { isSameFile } from "../files/disk.ts";
import { readSource } from "../files/source.ts";
import { forBoth, type Pair } from "../pairs/pair.ts";
import { namesFor, placePhotos, withPhotoPaths } from "../photos/place-photos.ts";
import { GRAPHICS } from "./graphics.ts";

export interface ExportOptions {
  readonly views?: readonly View[];
  /** The label to picture. */
  readonly structure?: number;
  /** False leaves them out, unless the pair has no structure. */
  readonly outliers?: boolean;
  readonly figure?: FigureView;
}

export interface ExportedFiles {
  /** The output first. */
  readonly paths: readonly string[];
  readonly leftOut: readonly string[];
  /** Files with other contents that it would have to replace. If there are any, it wrote none. */
  readonly inTheWay: readonly string[];
}

/** Writes a pair in a format. Neither its photos nor a file in `spare` is ever written over. */
export async function exportToFile(
  input: ExportOptions & {
    pair: Pair;
    path: string;
    format: string;
    spare: readonly string[];
    /** What the user agreed to lose. Naming the output says nothing of the files that come with it. */
    replaces?: "nothing" | "output" | "all";
  },
  onProgress: ReportProgress = () => {},
): Promise<ExportedFiles> {
  const { pair, path, format, replaces = "output" } = input;
  const folder = dirname(path);
  const spare = [...input.spare, ...pair.photos.flatMap((photo) => photo?.source.path ?? [])];
  await refuseToReplace(path, spare);
  const document = linksPhotos(format) ? await placePhotos(pair, resolve(folder)) : pair.document;
  const { files, leftOut } = await write(basename(path), document, input);

  const paths = files.map((file, index) =>
    index === 0 ? path : join(folder, basename(file.name)),
  );
  for (const companion of paths.slice(1)) await refuseToReplace(companion, spare);
  const inTheWay: string[] = [];
  for (const [index, { bytes }] of files.entries()) {
    if (replaces === "all" || (replaces === "output" && index === 0)) continue;
    const found = await digestOfFile(paths[index]);
    if (found !== null && found !== digestOf(bytes)) inTheWay.push(paths[index]);
  }
  if (inTheWay.length > 0) return { paths: [], leftOut: [], inTheWay };

  // An export that was cancelled ends here.
  onProgress({ stage: "Writing", fraction: 1 });
  // The output comes last, so that where it exists, all of the export does.
  for (const index of [...files.keys()].reverse()) {
    await writeAtomically(paths[index], files[index].bytes);
  }
  return { paths, leftOut, inTheWay };
}

/** Why an export wrote nothing, as a sentence. */
export function describeObstacles(names: readonly string[]): string {
  return `This export would replace ${names.join(" and ")}, so nothing was written.`;
}

/** An export that can leave this machine: photos that it names come with it. */
export async function exportToMemory(
  input: ExportOptions & {
    pair: Pair;
    name: string;
    format: string;
  },
): Promise<Written> {
  const { pair, name, format } = input;
  if (!linksPhotos(format)) return write(name, pair.document, input);

  const [first, second] = pair.photos.map((photo) => photo && namesFor(photo));
  const names = [first, second].map(
    (choices) => choices?.[first?.[0] === second?.[0] ? 1 : 0] ?? null,
  );
  const written = await write(name, withPhotoPaths(pair.document, names), input);
  const files: NamedBytes[] = [...written.files];
  for (const [view, photo] of pair.photos.entries()) {
    const photoName = names[view];
    if (photo && photoName)
      files.push({ name: photoName, bytes: (await readSource(photo.source)).bytes });
  }
  return { ...written, files };
}

function linksPhotos(format: string): boolean {
  return formatFor("", format).photos === "linked";
}

function write(
  name: string,
  document: PairDocument,
  {
    pair,
    format,
    views,
    structure,
    outliers = true,
    figure,
  }: ExportOptions & { pair: Pair; format: string },
): Promise<Written> {
  const photos = forBoth((view): ExportPhoto | null => {
    const photo = pair.photos[view];
    if (!photo) return null;
    return {
      width: photo.width,
      height: photo.height,
      orientation: photo.orientation,
      path: document.photos[view]?.path ?? photo.source.name,
      async decode(longestSide, region) {
        const { pixelsOf } = await import("../photos/photo-file.ts");
        return (await pixelsOf(photo, { longestSide, region })).image;
      },
      async warp(...picture) {
        const { fileOf } = await import("../photos/photo-file.ts");
        return (await import("../../images/encode.ts")).warpPhoto(await fileOf(photo), ...picture);
      },
    };
  });
  const isWhole = outliers || document.structures.length === 0;
  return formatFor(name, format).write({
    name,
    document: isWhole ? document : withoutOutliers(document),
    history: isWhole ? pair.history : historyAfter(pair.history),
    photos,
    views,
    structure,
    figure,
    graphics: GRAPHICS,
  });
}

function withoutOutliers(document: PairDocument): PairDocument {
  const { labels } = document;
  return keepRows(
    document,
    rowsWhere(labels.length, (row) => labels[row] !== OUTLIER),
  );
}

export async function refuseToReplace(path: string, inputs: readonly string[]): Promise<void> {
  for (const input of inputs) {
    if (await isSameFile(path, input)) {
      throw new InputError(
        `${path} is an input, and was left as it is. Choose another name or folder.`,
      );
    }
  }
}
