import type { Random } from "../../../core/random.ts";
import {
  drawRows,
  type LabelledPoints,
  outlierCount,
} from "../../../core/synthetic/labelled-points.ts";
import type { Ghosts, Layout } from "./layout.ts";
import type { Lens, Pixel } from "./lens.ts";
import { type Sighting, TwoViews } from "./two-views.ts";

/** The match of the wanted kind that starts at a pixel, if there is one. */
type Finder = (pixel: Pixel) => Sighting | null;

/** Texture is patchy: this share of a thing's matches lie in clumps, and the rest anywhere on it. */
const CLUMPED_SHARE = 0.7;
/** The standard deviation of a clump, as a share of the picture's width. */
const CLUMP_SPREAD = 0.03;
/** The median of |t| for Student's t with two degrees of freedom. */
const STUDENT_MEDIAN = Math.sqrt(2 / 3);
/** Pixels, over all four coordinates. A match that is further off would be called wrong. */
const LARGEST_ERROR = 5;
/** Pixels tried before a thing counts as out of sight. */
const ATTEMPTS = 200_000;

/** The matches that a detector such as SIFT would give, with exact labels. Rows are shuffled. */
export function matchLayout(layout: Layout, random: Random): LabelledPoints {
  const { lens, things, ghosts = [], noise, outlierShare } = layout;
  const views = new TwoViews(layout);

  const right = things.map(({ matches }, index) => {
    const find: Finder = (pixel) => {
      const seen = views.follow(pixel);
      return seen?.label === index + 1 ? seen : null;
    };
    return scatter(find, matches, lens, random);
  });
  const slipped = ghosts.flatMap((group) => findGhosts(views, group, lens, random));

  // A wrong match also joins two keypoints, so its ends lie where there is texture.
  const textured = right.flat();
  const nearKeypoint = (end: "first" | "second"): Pixel => {
    const centre = textured[random.below(textured.length)][end];
    const [x, y] = pixelNear(centre, lens, random);
    return [reflect(x, lens.width), reflect(y, lens.height)];
  };
  const unrelated = Array.from(
    { length: outlierCount([textured.length, slipped.length], outlierShare) },
    () => [...nearKeypoint("first"), ...nearKeypoint("second")],
  );

  const measure = (seen: Sighting): number[] => withError(seen, noise, random);
  const [outliers, ...structures] = [
    [...unrelated, ...slipped.map(measure)],
    ...right.map((matches) => matches.map(measure)),
  ].map((rows) => {
    let next = 0;
    return { size: rows.length, draw: () => rows[next++] };
  });
  return drawRows({ outliers, structures }, 4, { noise: 0 }, random);
}

/** A Thomas cluster process over an even floor, with about as many clumps as matches in each. */
function scatter(find: Finder, count: number, lens: Lens, random: Random): Sighting[] {
  const anywhere = (): Sighting => search(find, () => anyPixel(lens, random));
  const clumps = Array.from({ length: Math.ceil(Math.sqrt(count)) }, anywhere);
  return Array.from({ length: count }, () => {
    if (random.next() >= CLUMPED_SHARE) return anywhere();
    const { first } = clumps[random.below(clumps.length)];
    return search(find, () => pixelNear(first, lens, random));
  });
}

function findGhosts(views: TwoViews, ghosts: Ghosts, lens: Lens, random: Random): Sighting[] {
  const find: Finder = (pixel) => {
    const seen = views.follow(pixel, ghosts.period);
    return seen?.panel === ghosts.panel ? seen : null;
  };
  const { first } = search(find, () => anyPixel(lens, random));
  const propose = (): Pixel =>
    ghosts.isCluster ? pixelNear(first, lens, random) : anyPixel(lens, random);
  return Array.from({ length: ghosts.matches }, () => search(find, propose));
}

function search(find: Finder, propose: () => Pixel): Sighting {
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const seen = find(propose());
    if (seen) return seen;
  }
  throw new RangeError("Expected both views to see a part of every thing in the layout");
}

/**
 * Keypoints of all sizes are placed with errors of all sizes. Student's t with two degrees of
 * freedom has the tail of SIFT's residuals: a tenth beyond 3.6 medians, a hundredth beyond 12.
 */
function withError(seen: Sighting, median: number, random: Random): number[] {
  const exact = [...seen.first, ...seen.second];
  for (;;) {
    const spread = median / STUDENT_MEDIAN / Math.sqrt(-Math.log(1 - random.next()));
    const errors = exact.map(() => spread * random.normal());
    if (Math.hypot(...errors) <= LARGEST_ERROR) return exact.map((value, i) => value + errors[i]);
  }
}

function anyPixel({ width, height }: Lens, random: Random): Pixel {
  return [random.between(0, width), random.between(0, height)];
}

function pixelNear([x, y]: Pixel, { width }: Lens, random: Random): Pixel {
  return [x + CLUMP_SPREAD * width * random.normal(), y + CLUMP_SPREAD * width * random.normal()];
}

/** Folds a value that lies a little outside 0 … limit back inside. */
function reflect(value: number, limit: number): number {
  return limit - Math.abs(limit - Math.abs(value));
}
