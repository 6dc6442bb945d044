/** Says in plain words why two photos give nothing to fit. */
import { InputError } from "../input-error.ts";
import { pointsToRows } from "../points.ts";
import { countCoherent } from "./coherence.ts";
import type { Features } from "./features.ts";
import type { Matches } from "./matches.ts";

/** A fundamental matrix fits any seven matches, so fewer than this are evidence of nothing. */
const FEWEST_MATCHES = 8;

/** Photos of one scene have at least this many matches that move with their neighbours. */
const FEWEST_COHERENT = 3;

/** With fewer than this, a model rests on a spot or two, and tilted views are worth their time. */
const SOUND_COHERENT = 15;

/** Saving a photo again moves half its keypoints by less than this, in searched pixels. */
const RESAVED_SHIFT = 0.4;

/** A match that is shifted by more than this many searched pixels may be on a thing that moved. */
const MOVED_SHIFT = 3;

/**
 * Of a grid with this many cells a side, a copy has still matches in at least this share of those that
 * hold detail. A time stamp and a logo, even along two edges, do not.
 */
const [CELLS, COVERED_SHARE] = [4, 0.75];

type Row = readonly number[];
type Both<Item> = readonly [Item, Item];

/** Throws if a photo has too little detail for any other to match it. */
export function checkDetail(name: string, { count }: Features, isMasked = false): void {
  if (count >= FEWEST_MATCHES) return;
  if (isMasked) {
    throw new InputError(`${name} has no detail to match outside its ignored area. Ignore less.`);
  }
  throw new InputError(
    `${name} has no detail to match: it is blank, blurred or tiny. ` +
      "Choose a sharp photo of a scene with some texture.",
  );
}

/** How far matches move with their neighbours: no more than by chance, barely, or beyond doubt. */
export type Agreement = "none" | "weak" | "sound";

/** Throws if the matches show one photo twice. */
export function judgeMatches(
  names: Both<string>,
  features: Both<Features>,
  matches: Matches,
): Agreement {
  if (matches.points.count < FEWEST_MATCHES) return "none";
  const rows = pointsToRows(matches.points);
  const searched = rows.map((row) => row.map((value, at) => value / features[at >> 1].pixelSize));
  const shifts = searched.map(([x1, y1, x2, y2]) => Math.hypot(x2 - x1, y2 - y1));
  // A fixed camera leaves most matches in place too, so look for anything that moved.
  const moved = searched.filter((_, row) => shifts[row] > MOVED_SHIFT);
  if (
    isCopy(rows, shifts, features) &&
    countCoherent(searched, moved, FEWEST_COHERENT) < FEWEST_COHERENT
  ) {
    throw new InputError(
      `${names.join(" and ")} are the same photo, or nothing moved between them. ` +
        "Choose a second photo from another viewpoint, or one in which objects have moved.",
    );
  }
  const coherent = countCoherent(searched, searched, SOUND_COHERENT);
  if (coherent < FEWEST_COHERENT) return "none";
  return coherent < SOUND_COHERENT ? "weak" : "sound";
}

/** Why matches that have no agreement are refused. */
export function refusalOf(
  names: Both<string>,
  { points: { count } }: Matches,
  triedTilts: boolean,
): InputError {
  const both = names.join(" and ");
  const tilts = triedTilts ? " Tilted views did not help." : "";
  if (count < FEWEST_MATCHES) {
    const found = ["no matches", "only 1 match"][count] ?? `only ${count} matches`;
    return new InputError(
      `${both} have ${found}, too few to fit anything.${tilts} ` +
        "Choose photos that show more of the same scene, from closer viewpoints.",
    );
  }
  return new InputError(
    `${both} do not seem to show the same scene: their ${count} matches agree on nothing.${tilts} ` +
      "Choose two photos of one scene, from closer viewpoints.",
  );
}

/** Whether the photos have one size, most of their matches stayed in place, and these lie all over. */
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
  const withDetail = new Set(
    Array.from({ length: count }, (_, i) => cellOf(positions[2 * i], positions[2 * i + 1])),
  );
  const still = rows.filter((_, row) => shifts[row] < RESAVED_SHIFT);
  const covered = new Set(still.map(([x, y]) => cellOf(x, y)));
  return 2 * still.length > rows.length && covered.size >= COVERED_SHARE * withDetail.size;
}
