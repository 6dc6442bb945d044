/**
 * A shake is another copy of a scene, with its truth carried along. Photos are resized, perhaps
 * mirrored, and saved as JPEG, so they give other keypoints. A table is thinned and shuffled.
 */
import { createHash } from "node:crypto";
import { multiply } from "../../../core/geometry/matrix3.ts";
import { transfer } from "../../../core/geometry/two-view.ts";
import type { Image, Size } from "../../../core/image.ts";
import { pointsFromRows, pointsToRows, selectRows } from "../../../core/points.ts";
import { Random } from "../../../core/random.ts";
import { withPhoto } from "../../../host/images/decode.ts";
import { cached } from "./disk-cache.ts";
import type { Scene, SizedPhoto } from "./real-scenes.ts";

const SMALLEST_SCALE = 0.8;
const JPEG_QUALITY = 92;
const KEPT_SHARE = 0.85;

/** The same numbers for the same values, and unrelated ones for any others. */
export function randomFor(...values: (string | number)[]): Random {
  return new Random(createHash("sha256").update(values.join("/")).digest().readInt32LE());
}

export async function shakeScene<Kind extends Scene>(scene: Kind, shake: number): Promise<Kind> {
  const random = randomFor(scene.name, shake);
  const changes = scene.points ? shakeTable(scene, random) : await shakePhotos(scene, random);
  return { ...scene, ...changes, shake };
}

function shakeTable({ points, labels }: Scene, random: Random): Partial<Scene> {
  const rows = random.permutation(points!.count).slice(0, Math.round(KEPT_SHARE * points!.count));
  return { points: selectRows(points!, rows), labels: rows.map((row) => labels![row]) };
}

async function shakePhotos(scene: Scene, random: Random): Promise<Partial<Scene>> {
  const { truth, secondTruth, check, cameras } = scene;
  const scale = random.between(SMALLEST_SCALE, 1);
  const isMirrored = random.next() < 0.5;
  const photos = [];
  for (const photo of scene.photos!) photos.push(await resave(photo, scale, isMirrored));
  const [first, second] = scene.photos!.map((it, view) => pixelMap(it, photos[view], isMirrored));
  const move = ([x, y, u, v]: number[]) => [...transfer(first, x, y), ...transfer(second, u, v)];

  // Mirrored photos show a mirrored world, in which the focal lengths are positive again.
  const sign = isMirrored ? -1 : 1;
  const mirror = [sign, 0, 0, 0, 1, 0, 0, 0, 1];
  return {
    photos,
    truth: truth && resampleLabels(truth, photos[0], pixelMap(photos[0], truth, isMirrored)),
    secondTruth:
      secondTruth &&
      resampleLabels(secondTruth, photos[1], pixelMap(photos[1], secondTruth, isMirrored)),
    check: check && pointsFromRows(pointsToRows(check).map(move), 4),
    cameras: cameras && {
      K1: multiply(multiply(first, cameras.K1), mirror),
      K2: multiply(multiply(second, cameras.K2), mirror),
      R: multiply(multiply(mirror, cameras.R), mirror),
      t: cameras.t.with(0, sign * cameras.t[0]),
    },
  };
}

async function resave(photo: SizedPhoto, scale: number, isMirrored: boolean): Promise<SizedPhoto> {
  const [width, height] = [photo.width, photo.height].map((side) => Math.round(scale * side));
  const bytes = await cached([photo.bytes, width, height, isMirrored, JPEG_QUALITY], () =>
    withPhoto(photo, (_, image) => {
      const resized = image.resize(width / photo.width, { vscale: height / photo.height });
      const copy = isMirrored ? resized.flipHor() : resized;
      return copy.jpegsaveBuffer({ Q: JPEG_QUALITY, keep: "none" });
    }),
  );
  return { name: `${photo.name}.jpg`, bytes, width, height };
}

/** The affine map between two samplings of one picture, with (0, 0) at the first pixel's centre. */
function pixelMap(from: Size, to: Size, isMirrored: boolean): number[] {
  const across = ((isMirrored ? -1 : 1) * to.width) / from.width;
  const down = to.height / from.height;
  const left = (isMirrored ? to.width : 0) + (across - 1) / 2;
  return [across, 0, left, 0, down, (down - 1) / 2, 0, 0, 1];
}

function resampleLabels(source: Image, { width, height }: Size, toSource: number[]): Image {
  const pixels = new Uint8Array(width * height).map((_, at) => {
    const x = Math.round(toSource[0] * (at % width) + toSource[2]);
    const y = Math.round(toSource[4] * Math.floor(at / width) + toSource[5]);
    return source.pixels[y * source.width + x];
  });
  return { width, height, channels: 1, pixels };
}
