import { basename, dirname, join } from "node:path";
import type { PairDocument } from "../../core/project/document.ts";
import { historyAfter, type Project, record } from "../../core/project/history.ts";
import { onPhoto } from "../../core/project/move-views.ts";
import { alignWithPhotos } from "../../core/formats/align.ts";
import { explainCoordinateMismatch } from "../../core/formats/coordinate-range.ts";
import { stemOf } from "../../core/formats/file-name.ts";
import type { Choice, PairReading, ReadOptions } from "../../core/formats/format.ts";
import { readPair } from "../../core/formats/formats.ts";
import { digestOf, isFile, readNamedBytes, readSource, type Source } from "./files/disk.ts";
import type { Finding } from "./photos/find-photos.ts";
import { literalPath } from "./photos/photo-paths.ts";
import { type Both, forBoth, type LoadedPair, type Photo, referenceTo } from "./pair.ts";

export interface DataRequest {
  readonly source: Source;
  /** Files of the same set that the user gave along with it. */
  readonly companions?: readonly Source[];
  /** Photos that the user gave along with the file. */
  readonly photos?: readonly Source[];
  readonly options?: ReadOptions;
  /** False for work that makes labels of its own: the file's then have no say in anything. */
  readonly needsLabels?: boolean;
  /** False spares the image decoder, unless the coordinates depend on the photos. */
  readonly needsPhotos?: boolean;
}

/** Reads a data file or a project, and finds its photos. */
export async function loadData(request: DataRequest): Promise<LoadedPair | Choice> {
  const { source, photos: chosen = [], options = {}, needsLabels, needsPhotos = true } = request;
  const folder = source.path === null ? null : dirname(source.path);
  const file = await readSource(source);
  const companions = await Promise.all((request.companions ?? []).map(readSource));
  const reading = await readPair(file, options, {
    models: needsLabels,
    photos: needsPhotos,
    companions,
    readBeside: async (name) =>
      companions.find((one) => one.name === name)?.bytes ?? readBeside(folder, name),
  });
  if (reading.kind === "choice") return reading;

  let findings: Both<Finding> = [{ photo: null }, { photo: null }];
  if (
    needsPhotos ||
    chosen.length > 0 ||
    options.matchedSize ||
    options.coordinates ||
    awaitsPhoto(reading.document)
  ) {
    const { findPhotos } = await import("./photos/find-photos.ts");
    findings = await findPhotos(source, reading, chosen);
  }
  const photos = forBoth((view) => findings[view].photo);
  const { document, history } = withPhotos(reading, photos, options);
  // The user's word settles it, and a project's matches were checked when its photos came in.
  const hasNewPhoto = photos.some((photo, view) => photo && !reading.document.photos[view]);
  const isSettled =
    options.coordinates !== undefined || (reading.format === "pairfit" && !hasNewPhoto);
  const misfit = isSettled
    ? null
    : explainCoordinateMismatch(document.points, photos, reading.origin);
  return {
    title: stemOf(source.name) + (options.pair === undefined ? "" : `-${options.pair}`),
    document,
    history,
    photos,
    lostPaths: await Promise.all(
      forBoth((view) => {
        const path = document.photos[view]?.path;
        return !photos[view] && path && folder !== null ? literalPath(folder, path) : null;
      }),
    ),
    photoProblems: findings.flatMap(({ problem }) => problem ?? []),
    warnings: [
      ...reading.warnings,
      ...(misfit ? [`${file.name}: ${misfit}`] : []),
      ...findings.flatMap(({ warning }) => warning ?? []),
    ],
    projectDigest: reading.format === "pairfit" ? digestOf(file.bytes) : null,
  };
}

/** Whether its coordinates depend on a photo that it does not have yet. */
function awaitsPhoto({ photos, sourceImages }: PairDocument): boolean {
  return sourceImages.some((image, view) => image && !photos[view]);
}

function withPhotos(
  reading: PairReading,
  photos: Both<Photo | null>,
  options: ReadOptions,
): Project {
  const aligned = alignWithPhotos(reading, photos, options);
  const history = aligned === reading.document ? reading.history : historyAfter(reading.history);
  const document = ([0, 1] as const).reduce((earlier, view) => {
    const photo = photos[view];
    // A project of version 1 or 2 does not hold its photos' focal lengths.
    return photo
      ? onPhoto(earlier, view, { ...referenceTo(photo), ...earlier.photos[view] })
      : earlier;
  }, aligned);
  // The steps hold coordinates, so they can be undone only after the points have moved back.
  const hasSteps = history.past.length + history.future.length > 0;
  return hasSteps && document.points !== aligned.points
    ? record({ document: aligned, history }, { description: "Attach the photos" }, document)
    : { document, history };
}

async function readBeside(folder: string | null, name: string): Promise<Uint8Array | null> {
  if (folder === null) return null;
  const path = join(folder, basename(name));
  return (await isFile(path)) ? (await readNamedBytes(path)).bytes : null;
}
