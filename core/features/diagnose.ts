/** Says in plain words why two photos give nothing to fit. */
import { median } from "../geometry/order-statistics.ts";
import { InputError } from "../input-error.ts";
import { pointsToRows } from "../points.ts";
import { hasCoherentRows } from "./coherence.ts";
import { restretch, type Features } from "./features.ts";
import type { Matches } from "./matches.ts";

/** A fundamental matrix fits any seven matches, so fewer than this are evidence of nothing. */
const FEWEST_MATCHES = 8;

/** Photos of one scene have at least this many matches that move with their neighbours. */
const FEWEST_COHERENT = 3;

/** Saving a photo again moves half its keypoints by less than this, in searched pixels. */
const RESAVED_SHIFT = 0.4;

/** A match that is shifted by more than this many searched pixels may be on a thing that moved. */
const MOVED_SHIFT = 3;

type Both<Item> = readonly [Item, Item];

/** Throws if a photo has too little detail for any other to match it. */
export function checkDetail(name: string, { count }: Features): void {
  if (count >= FEWEST_MATCHES) return;
  throw new InputError(
    `${name} has no detail to match: it is blank, blurred or tiny. ` +
      "Choose a sharp photo of a scene with some texture.",
  );
}

/** Throws if the matches are too few, are all chance, or show one photo twice. */
export function checkMatches(
  names: Both<string>,
  features: Both<Features>,
  matches: Matches,
): void {
  const both = names.join(" and ");
  const { count } = matches.points;
  if (count < FEWEST_MATCHES) {
    const found = ["no matches", "only 1 match"][count] ?? `only ${count} matches`;
    throw new InputError(
      `${both} have ${found}, too few to fit anything. ` +
        "Choose photos that show more of the same scene, from closer viewpoints.",
    );
  }
  const rows = pointsToRows(matches.points);
  const searched = rows.map((row) => row.map((value, at) => value / features[at >> 1].pixelSize));
  const shifts = rows.map((row) => shiftOf(row, features));
  // A fixed camera leaves most matches in place too, so look for anything that moved.
  const moved = searched.filter((_, row) => shifts[row] > MOVED_SHIFT);
  if (median(shifts) < RESAVED_SHIFT && !hasCoherentRows(searched, moved, FEWEST_COHERENT)) {
    throw new InputError(
      `${both} are the same photo, or nothing moved between them. ` +
        "Choose a second photo from another viewpoint, or one in which objects have moved.",
    );
  }
  if (!hasCoherentRows(searched, searched, FEWEST_COHERENT)) {
    throw new InputError(
      `${both} do not seem to show the same scene: their ${count} matches agree on nothing. ` +
        "Choose two photos of one scene, from closer viewpoints.",
    );
  }
}

/** How far a match is from its place in a resized copy, in the coarser of the searched pixels. */
function shiftOf([x1, y1, x2, y2]: readonly number[], [first, second]: Both<Features>): number {
  const [from, to] = [first.fullSize, second.fullSize];
  const pixel = Math.max((first.pixelSize * to.width) / from.width, second.pixelSize);
  const dx = restretch(x1, from.width, to.width) - x2;
  return Math.hypot(dx, restretch(y1, from.height, to.height) - y2) / pixel;
}
