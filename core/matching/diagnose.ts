/** Decides whether two photos give anything to fit, and says why not. */
import { InputError } from "../input-error.ts";
import { pointsToRows } from "../points.ts";
import { countCoherent } from "./coherence.ts";
import type { Features } from "./features.ts";
import type { Matches } from "./matches.ts";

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

/** Working pixels. A larger displacement may be object motion. */
const MIN_MOTION = 3;

/**
 * In a CELLS × CELLS grid, a copy has stationary matches in at least this share of the cells that
 * hold keypoints. A time stamp and a logo, even along two edges, do not.
 */
const [CELLS, MIN_COVERAGE] = [4, 0.75];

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

/** Throws if the matches show one photo twice. */
export function assessMatches(
  names: Both<string>,
  features: Both<Features>,
  matches: Matches,
): Consistency {
  if (matches.points.count < MIN_MATCHES) return "none";
  const rows = pointsToRows(matches.points);
  const workingRows = rows.map((row) =>
    row.map((value, at) => value / features[at >> 1].pixelSize),
  );
  const shifts = workingRows.map(([x1, y1, x2, y2]) => Math.hypot(x2 - x1, y2 - y1));
  // A fixed camera also leaves most matches stationary, so look for a moving object.
  const moved = workingRows.filter((_, row) => shifts[row] > MIN_MOTION);
  if (
    isCopy(rows, shifts, features) &&
    countCoherent(workingRows, moved, MIN_COHERENT) < MIN_COHERENT
  ) {
    throw new InputError(
      `${names.join(" and ")} are the same photo, or nothing moved between them. ` +
        "Choose a second photo from another viewpoint, or one in which objects have moved.",
    );
  }
  const coherent = countCoherent(workingRows, workingRows, STRONG_COHERENT);
  if (coherent < MIN_COHERENT) return "none";
  return coherent < STRONG_COHERENT ? "weak" : "strong";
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

/** Whether the photos have one size, and most matches are stationary and spread over the frame. */
function isCopy(
  rows: readonly Row[],
  shifts: readonly number[],
  features: Both<Features>,
): boolean {
  const [{ fullSize, positions, count }, second] = features;
  const { width, height } = fullSize;
  if (width !== second.fullSize.width || height !== second.fullSize.height) return false;
  const cellOf = (x: number, y: number): number =>
    Math.floor((CELLS * x) / width) + CELLS * Math.floor((CELLS * y) / height);
  const withKeypoints = new Set(
    Array.from({ length: count }, (_, i) => cellOf(positions[2 * i], positions[2 * i + 1])),
  );
  const stationary = rows.filter((_, row) => shifts[row] < REENCODING_SHIFT);
  const covered = new Set(stationary.map(([x, y]) => cellOf(x, y)));
  return 2 * stationary.length > rows.length && covered.size >= MIN_COVERAGE * withKeypoints.size;
}
