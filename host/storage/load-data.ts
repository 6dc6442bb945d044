import { basename, dirname, join } from "node:path";
import { historyAfter } from "../../core/project/history.ts";
import { alignWithPhotos } from "../../core/formats/align.ts";
import { explainCoordinateMismatch } from "../../core/formats/coordinate-range.ts";
import { stemOf } from "../../core/formats/file-name.ts";
import type { Choice, PairReading, ReadOptions } from "../../core/formats/format.ts";
import { readPair } from "../../core/formats/formats.ts";
import { digestOf, isFile, readNamedBytes, readSource, type Source } from "./files/disk.ts";
import type { Finding } from "./photos/find-photos.ts";
import { literalPath } from "./photos/photo-paths.ts";
import { type Both, forBoth, type LoadedPair, referenceTo } from "./pair.ts";

export interface DataRequest {
  readonly source: Source;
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
  const reading = await readPair(file, options, {
    models: needsLabels,
    photos: needsPhotos,
    readBeside: (name) => readBeside(folder, name),
  });
  if (reading.kind === "choice") return reading;

  let findings: Both<Finding> = [{ photo: null }, { photo: null }];
  if (
    needsPhotos ||
    chosen.length > 0 ||
    options.matchedSize ||
    options.coordinates ||
    ignoresOrientation(reading)
  ) {
    const { findPhotos } = await import("./photos/find-photos.ts");
    findings = await findPhotos(source, reading, chosen);
  }
  const photos = forBoth((view) => findings[view].photo);
  const document = alignWithPhotos(reading, photos, options);
  // The user's word settles it, and a project's matches were checked when they came in.
  const isSettled = options.coordinates !== undefined || reading.format === "pairfit";
  const misfit = isSettled
    ? null
    : explainCoordinateMismatch(document.points, photos, reading.origin);
  return {
    title: stemOf(source.name) + (options.pair === undefined ? "" : `-${options.pair}`),
    document: {
      ...document,
      photos: forBoth((view) => {
        const [stored, photo] = [document.photos[view], photos[view]];
        // A project of version 1 or 2 does not hold its photos' focal lengths.
        return photo ? { ...referenceTo(photo), ...stored } : stored;
      }),
    },
    history: document === reading.document ? reading.history : historyAfter(reading.history),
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

function ignoresOrientation({ photoSources }: PairReading): boolean {
  return photoSources.some((source) => source?.kind === "path" && source.ignoresOrientation);
}

async function readBeside(folder: string | null, name: string): Promise<Uint8Array | null> {
  if (folder === null) return null;
  const path = join(folder, basename(name));
  return (await isFile(path)) ? (await readNamedBytes(path)).bytes : null;
}
