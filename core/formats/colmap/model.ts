/** A COLMAP reconstruction, as text or binary. Two images match where they observe the same 3D point. */
import { pointsFromRows } from "../../points.ts";
import { checkFinite } from "../arrays/stored-array.ts";
import { ByteReader } from "../bytes/binary.ts";
import { decodeText } from "../bytes/text.ts";
import { choosePair, pairTitle } from "../choose-pair.ts";
import type { Choice, Contents, NamedBytes, PairChoice, ReadContext } from "../format.ts";
import { checkRowCount, damaged, FormatError } from "../format-error.ts";
import { COLMAP_ORIGIN } from "../origin.ts";
import { namingImages, statedSize } from "../stored-pixels.ts";
import { modelPartOf } from "./model-files.ts";

interface ModelImage {
  readonly id: number;
  readonly camera: number;
  readonly name: string;
  /** x, y and the id of the 3D point, for each keypoint that has one. */
  readonly observations: Float64Array;
}

interface Camera {
  readonly id: number;
  readonly model: string;
  readonly width: number;
  readonly height: number;
  readonly parameters: readonly number[];
}

/** In the order of their ids, with the number of their parameters and of the focal lengths that lead those. */
const CAMERA_MODELS: readonly (readonly [name: string, parameters: number, focals: number])[] = [
  ["SIMPLE_PINHOLE", 3, 1],
  ["PINHOLE", 4, 2],
  ["SIMPLE_RADIAL", 4, 1],
  ["RADIAL", 5, 1],
  ["OPENCV", 8, 2],
  ["OPENCV_FISHEYE", 8, 2],
  ["FULL_OPENCV", 12, 2],
  ["FOV", 5, 2],
  ["SIMPLE_RADIAL_FISHEYE", 4, 1],
  ["RADIAL_FISHEYE", 5, 1],
  ["THIN_PRISM_FISHEYE", 12, 2],
  ["RAD_TAN_THIN_PRISM_FISHEYE", 16, 2],
];

/** The share by which two focal lengths may differ for the pixels to count as square. */
const SQUARE_TOLERANCE = 0.01;

/** A quaternion and a translation. */
const POSE_NUMBERS = 7;

export async function readModel(
  file: NamedBytes,
  context: ReadContext,
): Promise<Contents | Choice> {
  const { part, isBinary } = modelPartOf(file) ?? {};
  const extension = isBinary ? ".bin" : ".txt";
  const bytesOf = async (wanted: string): Promise<Uint8Array | null | undefined> =>
    wanted === part ? file.bytes : context.readBeside?.(wanted + extension);
  const imageBytes = await bytesOf("images");
  if (!imageBytes) {
    throw new FormatError(
      `it is part of a COLMAP model, whose keypoints are in images${extension}. ` +
        "Put that file beside it, or open the model's files together.",
    );
  }
  const images = isBinary ? unpackImages(imageBytes) : parseImages(imageBytes, context);
  images.sort((a, b) => a.id - b.id);
  const named = images.filter(({ id }) => context.pair?.split("-").includes(String(id)));
  const shortlist = listPairs(named);
  const pairs = shortlist.length > 0 ? shortlist : listPairs(images);
  if (pairs.length === 0) {
    throw new FormatError(
      `no two of the ${images.length} images of this COLMAP model observe the same 3D point, ` +
        "so it has no matches. Open its database instead.",
    );
  }
  const pair = choosePair(pairs, context);
  if (!pair) return { kind: "choice", pairs };

  const views = pair.key
    .split("-")
    .flatMap((id) => images.find((image) => image.id === Number(id)) ?? []);
  const cameraBytes = await bytesOf("cameras");
  const known = !cameraBytes
    ? []
    : isBinary
      ? unpackCameras(cameraBytes)
      : parseCameras(cameraBytes);
  const cameras = views.map(({ camera }) => known.find(({ id }) => id === camera));
  checkRowCount(pair.matchCount);
  const [first, second] = views.map(positionsOf);
  const rows = Array.from(first, ([point, position]) => [
    ...position,
    ...(second.get(point) ?? []),
  ]);
  return {
    points: checkFinite(
      pointsFromRows(
        rows.filter(({ length }) => length === 4),
        4,
      ),
      `images${extension}`,
    ),
    ...intrinsicsOf(cameras),
    ...namingImages(
      views.map(({ name }, view) => {
        const { width = 0, height = 0 } = cameras[view] ?? {};
        return { name, size: statedSize(width, height) };
      }),
    ),
  };
}

/** By the id of the 3D point. Of two keypoints that observe the same one, the first is taken. */
function positionsOf({ observations }: ModelImage): Map<number, number[]> {
  const positions = new Map<number, number[]>();
  for (let at = 0; at < observations.length; at += 3) {
    const [x, y, point] = observations.subarray(at, at + 3);
    if (!positions.has(point)) positions.set(point, [x - COLMAP_ORIGIN, y - COLMAP_ORIGIN]);
  }
  return positions;
}

function listPairs(images: readonly ModelImage[]): PairChoice[] {
  const observers = new Map<number, number[]>();
  const pairs: PairChoice[][] = images.map(() => []);
  images.forEach(({ id, name, observations }, index) => {
    const shared = new Int32Array(index);
    for (let at = 2; at < observations.length; at += 3) {
      const earlier = observers.get(observations[at]) ?? [];
      if (earlier.at(-1) === index) continue;
      for (const other of earlier) shared[other]++;
      if (earlier.push(index) === 1) observers.set(observations[at], earlier);
    }
    shared.forEach((matchCount, other) => {
      if (matchCount === 0) return;
      const first = images[other];
      pairs[other].push({
        key: `${first.id}-${id}`,
        title: pairTitle([first.name, name]),
        matchCount,
      });
    });
  });
  return pairs.flat();
}

/** Nothing unless both cameras are known, and have square pixels. */
function intrinsicsOf(
  cameras: readonly (Camera | undefined)[],
): Pick<Contents, "focal" | "principalPoints"> {
  const [first, second] = cameras.map((camera) => {
    const [, , focals] = CAMERA_MODELS.find(([name]) => name === camera?.model) ?? [];
    if (!camera || !focals) return null;
    const [across, down, x, y] = [0, focals - 1, focals, focals + 1].map(
      (at) => camera.parameters[at],
    );
    const isSound =
      across > 0 && Math.abs(down / across - 1) <= SQUARE_TOLERANCE && Number.isFinite(x + y);
    return isSound
      ? { focal: (across + down) / 2, centre: [x - COLMAP_ORIGIN, y - COLMAP_ORIGIN] as const }
      : null;
  });
  if (!first || !second) return {};
  return { focal: [first.focal, second.focal], principalPoints: [first.centre, second.centre] };
}

/** Two lines for each image, of which the second may be empty, or far longer than a table's. */
function parseImages(bytes: Uint8Array, { encoding }: ReadContext): ModelImage[] {
  const lines = decodeText(bytes, encoding).text.split("\n");
  const images: ModelImage[] = [];
  for (let at = 0; at < lines.length; at++) {
    const line = lines[at].trim();
    if (line === "" || line.startsWith("#")) continue;
    const [, id, camera, name] = /^(\d+)(?:\s+\S+){7}\s+(\d+)\s+(.+)$/.exec(line) ?? [];
    if (!name) throw damaged(`line ${at + 1} of images.txt is not an image with its pose`);
    const numbers = Float64Array.from(lines[++at]?.match(/\S+/g) ?? [], Number);
    if (numbers.length % 3 !== 0 || numbers.some(Number.isNaN)) {
      throw damaged(`line ${at + 1} of images.txt is not a list of X, Y and POINT3D_ID`);
    }
    images.push({
      id: Number(id),
      camera: Number(camera),
      name,
      observations: triangulated(numbers),
    });
  }
  return images;
}

/** A keypoint with no 3D point has the id −1, or the largest unsigned number. */
function triangulated(keypoints: Float64Array): Float64Array {
  return keypoints.filter((_, at) => {
    const point = keypoints[at - (at % 3) + 2];
    return point >= 0 && point <= Number.MAX_SAFE_INTEGER;
  });
}

function parseCameras(bytes: Uint8Array): Camera[] {
  const lines = decodeText(bytes).text.match(/^[ \t]*\d.*/gm) ?? [];
  return lines.map((line) => {
    const [id, model, ...rest] = line.trim().split(/\s+/);
    const [width, height, ...parameters] = rest.map(Number);
    return { id: Number(id), model, width, height, parameters };
  });
}

function unpackImages(bytes: Uint8Array): ModelImage[] {
  const reader = new ByteReader(bytes, true);
  const images: ModelImage[] = [];
  for (let left = reader.uint64(); left > 0; left--) {
    const id = reader.uint32();
    reader.skip(POSE_NUMBERS * Float64Array.BYTES_PER_ELEMENT);
    const camera = reader.uint32();
    const end = bytes.indexOf(0, reader.offset);
    const name = new TextDecoder().decode(
      reader.take((end < 0 ? bytes.length : end) - reader.offset),
    );
    reader.skip(1);
    const { buffer } = new Uint8Array(
      reader.take(3 * reader.uint64() * Float64Array.BYTES_PER_ELEMENT),
    );
    const ids = new BigUint64Array(buffer);
    const keypoints = new Float64Array(buffer).map((value, at) =>
      at % 3 === 2 ? Number(ids[at]) : value,
    );
    images.push({ id, camera, name, observations: triangulated(keypoints) });
  }
  return images;
}

/** It stops at a model that it does not know, whose length it cannot tell. */
function unpackCameras(bytes: Uint8Array): Camera[] {
  const reader = new ByteReader(bytes, true);
  const cameras: Camera[] = [];
  for (let left = reader.uint64(); left > 0; left--) {
    const id = reader.uint32();
    const [model, count] = CAMERA_MODELS[reader.uint32()] ?? [];
    if (!model) break;
    const [width, height] = [reader.uint64(), reader.uint64()];
    const { buffer } = new Uint8Array(reader.take(count * Float64Array.BYTES_PER_ELEMENT));
    cameras.push({ id, model, width, height, parameters: [...new Float64Array(buffer)] });
  }
  return cameras;
}
