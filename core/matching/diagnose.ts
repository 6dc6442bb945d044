/** Decides whether two photos give anything to fit, and says why not. */
import { InputError } from "../input-error.ts";
import { pointsToRows, sampleOfRows } from "../points.ts";
import { countCoherent } from "./coherence.ts";
import type { Features } from "./features.ts";
import type { Matches } from "./matches.ts";
import { exposureOf, type WorkingImage } from "./working-image.ts";

/** A fundamental matrix fits any seven matches, so fewer than eight are no evidence. */
const MIN_MATCHES = 8;

/** Photos of one scene have at least this many coherent matches (see coherence.ts). */
const MIN_COHERENT = 3;

/**
 * With fewer coherent matches a model rests on one or two small regions, and tilted views are worth
 * their time.
 */
const STRONG_COHERENT = 15;

/** Working pixels. Re-encoding a photo moves half its keypoints by less than this. */
const REENCODING_SHIFT = 0.4;

type Row = readonly number[];
type Both<Item> = readonly [Item, Item];

/** Throws if a photo has too few keypoints to be matched with any other. */
export function checkKeypointCount(name: string, { count }: Features, isMasked = false): void {
  if (count >= MIN_MATCHES) return;
  if (isMasked) {
    throw new InputError(`${name} has no detail to match outside its ignored area. Ignore less.`);
  }
  throw new InputError(
    `${name} has no detail to match: it is blank, blurred or tiny. ` +
      "Choose a sharp photo of a scene with some texture.",
  );
}

/** The number of coherent matches: at chance level, just above it, or well above it. */
export type Consistency = "none" | "weak" | "strong";

export function assessMatches(features: Both<Features>, matches: Matches): Consistency {
  if (matches.points.count < MIN_MATCHES) return "none";
  const rows = inWorkingPixels(features, matches);
  const coherent = countCoherent(rows, rows, STRONG_COHERENT);
  if (coherent < MIN_COHERENT) return "none";
  return coherent < STRONG_COHERENT ? "weak" : "strong";
}

function inWorkingPixels(features: Both<Features>, { points }: Matches): Row[] {
  return pointsToRows(points).map((row) =>
    row.map((value, at) => value / features[at >> 1].pixelSize),
  );
}

/** Whether the photos have one size, and most matches are stationary: a fixed camera, or one photo twice. */
export function isStationary(features: Both<Features>, matches: Matches): boolean {
  const [first, second] = features.map(({ fullSize }) => fullSize);
  if (first.width !== second.width || first.height !== second.height) return false;
  const rows = inWorkingPixels(features, matches);
  const stationary = rows.filter(([x, y, u, v]) => Math.hypot(u - x, v - y) < REENCODING_SHIFT);
  return 2 * stationary.length > rows.length;
}

/**
 * A cell differs by more than `floor` grey levels, plus `share` of the luma's range around it, which
 * allows for compression and resampling. Something moved if `cells` differ that touch another such cell.
 */
const DIFFERENCE = { floor: 12, share: 0.25, cells: 12 };

const EXPOSURE_SAMPLES = 200;

/** Whether two photos of one size show the same in every place, but for their exposure. */
export function pixelsAgree([first, second]: readonly WorkingImage[]): boolean {
  const { width, height } = first;
  const places = Array.from(sampleOfRows(width * height, EXPOSURE_SAMPLES)).flatMap((cell) => {
    const place = [cell % width, Math.floor(cell / width)];
    return [...place, ...place];
  });
  const exposure = exposureOf(first, second, places);
  const [own, other] = [first.colours, second.colours];
  const differs = new Uint8Array(width * height);
  let count = 0;
  for (let cell = width + 1; cell < width * (height - 1) - 1 && count < DIFFERENCE.cells; cell++) {
    const at = 4 * cell;
    const luma = own[at + 3] - exposure[3] * other[at + 3] - exposure[0];
    const red = own[at + 1] - exposure[3] * other[at + 1] - exposure[1];
    const blue = own[at + 2] - exposure[3] * other[at + 2] - exposure[2];
    const range =
      Math.abs(own[at + 7] - own[at - 1]) +
      Math.abs(own[at + 4 * width + 3] - own[at - 4 * width + 3]);
    const limit = DIFFERENCE.floor + DIFFERENCE.share * range;
    // JPEG keeps chroma far more coarsely than luma.
    if (luma * luma + (red * red + blue * blue) / 16 < limit * limit) continue;
    differs[cell] = 1;
    count += differs[cell - 1] & differs[cell - width];
  }
  return count < DIFFERENCE.cells;
}

export function unmovedPairError(names: Both<string>): InputError {
  return new InputError(
    `${names.join(" and ")} are the same photo, or nothing moved between them. ` +
      "Choose a second photo from another viewpoint, or one in which objects have moved.",
  );
}

/** The error for a pair whose consistency is "none". */
export function unmatchedPairError(
  names: Both<string>,
  { points: { count } }: Matches,
  triedTilts: boolean,
): InputError {
  const both = names.join(" and ");
  const tilts = triedTilts ? " Tilted views did not help." : "";
  if (count < MIN_MATCHES) {
    const found = ["no matches", "only 1 match"][count] ?? `only ${count} matches`;
    return new InputError(
      `${both} have ${found}, too few to fit anything.${tilts} ` +
        "Choose photos that show more of the same scene, from closer viewpoints.",
    );
  }
  return new InputError(
    `${both} do not seem to show the same scene: their ${count} matches are geometrically inconsistent.${tilts} ` +
      "Choose two photos of one scene, from closer viewpoints.",
  );
}
