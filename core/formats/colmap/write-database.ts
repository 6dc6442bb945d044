/** Writes any number of pairs as one COLMAP database, which `colmap mapper` takes as it is. */
import initSqlJs, { type Database, type SqlValue } from "sql.js";
import { orientSize, toStored } from "../../orientation.ts";
import { hasLabels } from "../../project/document.ts";
import { withFlags } from "../../project/label-edits.ts";
import { rigidInliers } from "../../project/object-kinds.ts";
import type { ExportRequest, WrittenFiles } from "../format.ts";
import { COLMAP_ORIGIN } from "../origin.ts";
import { inStoredPixels, type LinkedPair } from "../stored-pixels.ts";
import { checkDistinct, imageNameOf, PAIR_BASE } from "./format.ts";

/** In its stored pixels, with COLMAP's origin. */
export interface ColmapImage {
  /** Images of one name are one. */
  readonly name: string;
  readonly width: number;
  readonly height: number;
  readonly focal?: number;
  readonly principalPoint: readonly number[];
}

export interface ColmapPair {
  readonly images: readonly ColmapImage[];
  /** x1, y1, x2, y2 of each match. */
  readonly points: Float32Array;
  /** 1 for an inlier of a rigid structure. Null if the pair has no labels. */
  readonly isInlier: Uint8Array | null;
}

/** The tables that every version has. COLMAP adds the rest, such as rigs and frames, by itself. */
const SCHEMA = `
  CREATE TABLE cameras (camera_id INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, model INTEGER NOT NULL,
    width INTEGER NOT NULL, height INTEGER NOT NULL, params BLOB, prior_focal_length INTEGER NOT NULL);
  CREATE TABLE images (image_id INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, name TEXT NOT NULL UNIQUE,
    camera_id INTEGER NOT NULL REFERENCES cameras(camera_id), prior_qw REAL, prior_qx REAL,
    prior_qy REAL, prior_qz REAL, prior_tx REAL, prior_ty REAL, prior_tz REAL);
  CREATE TABLE keypoints (image_id INTEGER PRIMARY KEY NOT NULL REFERENCES images(image_id) ON DELETE CASCADE,
    rows INTEGER NOT NULL, cols INTEGER NOT NULL, data BLOB);
  CREATE TABLE matches (pair_id INTEGER PRIMARY KEY NOT NULL, rows INTEGER NOT NULL,
    cols INTEGER NOT NULL, data BLOB);
  CREATE TABLE two_view_geometries (pair_id INTEGER PRIMARY KEY NOT NULL, rows INTEGER NOT NULL,
    cols INTEGER NOT NULL, data BLOB, config INTEGER NOT NULL, F BLOB, E BLOB, H BLOB, qvec BLOB, tvec BLOB);`;

/** The camera model with the parameters f, cx, cy and k. */
const SIMPLE_RADIAL = 2;

/** The two-view configuration that needs no matrices. */
const UNCALIBRATED = 3;

/** COLMAP's own guess of an unknown focal length, in longer sides of the image. */
const DEFAULT_FOCAL_FACTOR = 1.2;

export const UNVERIFIED = "verified matches, which need a fit";

export async function writeOnePair(request: ExportRequest): Promise<WrittenFiles> {
  const pair = toColmapPair(request);
  const images = pair.images.map((image) => ({ ...image, name: imageNameOf(image.name) }));
  checkDistinct(
    request.name,
    images.map(({ name }) => name),
  );
  const bytes = await writeDatabase([{ ...pair, images }]);
  return { files: [{ name: request.name, bytes }], leftOut: pair.isInlier ? [] : [UNVERIFIED] };
}

/** Each image is named by its photo's path. */
export function toColmapPair(request: LinkedPair): ColmapPair {
  const { document } = request;
  const { matches, photos } = inStoredPixels(request);
  const images = photos.map((photo, view) => {
    const [x, y] = document.principalPoints?.[view] ?? [
      (photo.width - 1) / 2,
      (photo.height - 1) / 2,
    ];
    return {
      name: photo.path,
      ...orientSize(photo, photo.orientation),
      focal: document.focal?.[view] ?? document.photos[view]?.focal,
      principalPoint: toStored(photo, x, y).map((value) => value + COLMAP_ORIGIN),
    };
  });
  return {
    images,
    points: Float32Array.from(matches.coordinates, (value) => value + COLMAP_ORIGIN),
    isInlier: hasLabels(document)
      ? withFlags(new Uint8Array(matches.count), rigidInliers(document), 1)
      : null,
  };
}

/** No two of the pairs may have the same two images. */
export async function writeDatabase(pairs: readonly ColmapPair[]): Promise<Uint8Array> {
  const database = new (await initSqlJs()).Database();
  try {
    database.run(`${SCHEMA} BEGIN`);
    const images = insertImages(database, pairs);
    for (const pair of pairs) insertMatches(database, pair, images);
    for (const { id, coordinates } of images.values()) {
      const data = bytesOf(Float32Array.from(coordinates));
      insert(database, "keypoints", [id, coordinates.length / 2, 2, data]);
    }
    database.run("COMMIT");
    return database.export();
  } finally {
    database.close();
  }
}

/** An image's keypoints. Matches that meet at one position share a keypoint, and so form a track. */
class Keypoints {
  readonly coordinates: number[] = [];
  private readonly indices = new Map<string, number>();

  constructor(readonly id: number) {}

  indexOf(x: number, y: number): number {
    const key = `${x} ${y}`;
    const index = this.indices.get(key) ?? this.coordinates.push(x, y) / 2 - 1;
    this.indices.set(key, index);
    return index;
  }
}

/** Numbers them by name, as COLMAP does. Those of one size and known focal length share a camera. */
function insertImages(database: Database, pairs: readonly ColmapPair[]): Map<string, Keypoints> {
  const byName = new Map<string, ColmapImage>();
  for (const image of pairs.flatMap(({ images }) => images)) {
    if (byName.get(image.name)?.focal === undefined) byName.set(image.name, image);
  }
  const cameras = new Map<string, number>();
  const keypoints = new Map<string, Keypoints>();
  for (const [name, image] of [...byName].sort(([a], [b]) => (a < b ? -1 : 1))) {
    const { width, height, focal, principalPoint } = image;
    const key = JSON.stringify([width, height, focal ?? name, principalPoint]);
    const camera = cameras.get(key) ?? cameras.size + 1;
    if (!cameras.has(key)) {
      const guess = DEFAULT_FOCAL_FACTOR * Math.max(width, height);
      const parameters = bytesOf(Float64Array.of(focal ?? guess, ...principalPoint, 0));
      const isPrior = Number(focal !== undefined);
      insert(database, "cameras", [camera, SIMPLE_RADIAL, width, height, parameters, isPrior]);
      cameras.set(key, camera);
    }
    const id = keypoints.size + 1;
    insert(database, "images (image_id, name, camera_id)", [id, name, camera]);
    keypoints.set(name, new Keypoints(id));
  }
  return keypoints;
}

function insertMatches(
  database: Database,
  { images, points, isInlier }: ColmapPair,
  keypoints: ReadonlyMap<string, Keypoints>,
): void {
  // The image with the smaller id has the first column.
  const views = images
    .flatMap(({ name }, view) => {
      const own = keypoints.get(name);
      return own ? [{ own, offset: 2 * view }] : [];
    })
    .sort((a, b) => a.own.id - b.own.id);
  // Keyed, since a repeated row would be a repeated correspondence.
  const [all, inliers] = [new Map<string, number[]>(), new Map<string, number[]>()];
  for (let row = 0; row < points.length / 4; row++) {
    const match = views.map(({ own, offset }) =>
      own.indexOf(points[4 * row + offset], points[4 * row + offset + 1]),
    );
    all.set(match.join(), match);
    if (isInlier?.[row]) inliers.set(match.join(), match);
  }
  const pairId = PAIR_BASE * views[0].own.id + views[1].own.id;
  const rowOf = (matches: typeof all): SqlValue[] => [
    pairId,
    matches.size,
    2,
    bytesOf(Uint32Array.from([...matches.values()].flat())),
  ];
  if (all.size > 0) insert(database, "matches", rowOf(all));
  if (inliers.size > 0) {
    const columns = "(pair_id, rows, cols, data, config)";
    insert(database, `two_view_geometries ${columns}`, [...rowOf(inliers), UNCALIBRATED]);
  }
}

function insert(database: Database, table: string, values: SqlValue[]): void {
  database.run(`INSERT INTO ${table} VALUES (${values.map(() => "?").join()})`, values);
}

function bytesOf({ buffer }: Float32Array | Float64Array | Uint32Array): Uint8Array {
  return new Uint8Array(buffer);
}
