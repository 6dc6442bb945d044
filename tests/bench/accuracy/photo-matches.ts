import type { NamedBytes } from "../../../core/formats/format.ts";
import { InputError } from "../../../core/input-error.ts";
import { DEFAULT_MATCH_SETTINGS } from "../../../core/matching/settings.ts";
import { pointsFromRows, type PointSet } from "../../../core/points.ts";
import { Random } from "../../../core/random.ts";
import { encodeImage } from "../../../host/images/encode.ts";
import { sourceOf } from "../../../host/storage/files/disk.ts";
import { PhotoMatcher } from "../../../host/workers/photo-matcher.ts";
import { runHere } from "../../../host/workers/tasks.ts";
import { cached } from "./disk-cache.ts";

/** The matches that the commands get of two photos; none if they refuse the pair. */
export async function matchPhotos(files: readonly NamedBytes[]): Promise<PointSet> {
  const searches = [];
  for (const file of files) {
    const photo = await runHere("describePhoto", { source: sourceOf(file) });
    searches.push({ photo, settings: DEFAULT_MATCH_SETTINGS, ignored: null });
  }
  try {
    return (await new PhotoMatcher(runHere).match([searches[0], searches[1]])).points;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return pointsFromRows([], 4);
  }
}

let probe: Promise<PointSet> | undefined;

/** `matchPhotos`, kept on disk for as long as the matcher gives the same result on a probe. */
export async function cachedMatches(files: readonly NamedBytes[]): Promise<PointSet> {
  const { coordinates } = await (probe ??= matchProbe());
  const inputs = [...files.map(({ bytes }) => bytes), DEFAULT_MATCH_SETTINGS, [...coordinates]];
  return cached(inputs, () => matchPhotos(files));
}

/** Two overlapping crops of a mosaic of random colours. */
async function matchProbe(): Promise<PointSet> {
  const [side, tile, tilesAcross] = [240, 6, 50];
  const random = new Random(0);
  const colours = Uint8Array.from({ length: 3 * tilesAcross ** 2 }, () => random.below(256));
  const files = [];
  for (const shift of [0, 23]) {
    const pixels = new Uint8Array(3 * side ** 2).map((_, at) => {
      const [x, y] = [(at / 3) % side, at / 3 / side].map((it) => Math.floor((it + shift) / tile));
      return colours[3 * (y * tilesAcross + x) + (at % 3)];
    });
    const bytes = await encodeImage({ width: side, height: side, channels: 3, pixels }, "jpeg");
    files.push({ name: `probe${shift}.jpg`, bytes });
  }
  return matchPhotos(files);
}
