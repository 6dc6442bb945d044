/** Pairs the rows of two files of the same matches, whatever their order, origin and rounding. */
import { findTwins, NO_TWIN } from "../geometry/twins.ts";
import { pointSet, type PointSet, sampleOfRows, selectRows } from "../points.ts";
import { compareLabels } from "./compare-labels.ts";
import { NO_REFERENCE } from "./document.ts";
import { groupRepeats } from "./repeats.ts";

export interface LabelledRows {
  readonly points: PointSet;
  readonly labels: Int32Array;
}

export interface PairedLabels {
  /** For each row, the other file's label, or `NO_REFERENCE` if that file lacks the row. */
  readonly labels: Int32Array;
  /** How many rows only the other file has. */
  readonly extra: number;
}

/**
 * Programs put the centre of the top-left pixel at 0, 0.5 or 1, and a table does not say where. These
 * are the differences, in pixels, the likeliest first.
 */
const ORIGIN_SHIFTS = [0, 1, -1, 0.5, -0.5];

/** Rows that decide between the shifts. */
const SAMPLED_ROWS = 1000;

/** Covers single precision. In pixels, and as a share of the largest coordinate for small units. */
const LEAST_TOLERANCE = { pixels: 0.01, share: 1e-4 };

/** Null if they share no row. */
export function pairRows(own: LabelledRows, other: LabelledRows): PairedLabels | null {
  if (own.points.dimension !== other.points.dimension) return null;
  const tolerance = toleranceFor(own.points, other.points);
  const shift = originShift(own.points, other.points, tolerance);
  const twins = findTwins(own.points, shifted(other.points, shift), tolerance);
  if (twins.every((twin) => twin === NO_TWIN)) return null;

  const labels = twins.map((twin) => (twin === NO_TWIN ? NO_REFERENCE : other.labels[twin]));
  const { pairing } = compareLabels(own.labels, labels);
  const ownRows = Array.from(other.labels, (): number[] => []);
  twins.forEach((twin, row) => ownRows[twin]?.push(row));
  let extra = 0;
  for (const repeats of groupRepeats(other.points, other.labels.keys())) {
    const rows = repeats.flatMap((twin) => ownRows[twin]);
    if (rows.length === 0) extra += repeats.length;
    // Repeats may differ in label, and only their labels can tell them apart.
    const left = repeats.map((twin) => other.labels[twin]);
    const disagreeing = rows.filter((row) => {
      const at = left.indexOf(pairing.get(own.labels[row]) ?? NO_REFERENCE);
      if (at >= 0) [labels[row]] = left.splice(at, 1);
      return at < 0;
    });
    for (const row of disagreeing) labels[row] = left.pop() ?? labels[row];
  }
  return { labels, extra };
}

/** The shift of `other` that pairs most of its rows. Plain 2D points have no pixel origin. */
function originShift(own: PointSet, other: PointSet, tolerance: number): number {
  const sample = selectRows(other, sampleOfRows(other.count, SAMPLED_ROWS));
  let best = { shift: 0, paired: 0 };
  for (const shift of own.dimension === 2 ? [] : ORIGIN_SHIFTS) {
    const twins = findTwins(shifted(sample, shift), own, tolerance);
    const paired = twins.filter((twin) => twin !== NO_TWIN).length;
    if (paired > best.paired) best = { shift, paired };
    if (paired === sample.count) break;
  }
  return best.shift;
}

function shifted({ coordinates, dimension }: PointSet, shift: number): PointSet {
  return pointSet(
    coordinates.map((value) => value + shift),
    dimension,
  );
}

/** Half the last digit of the file that has fewer. */
function toleranceFor(own: PointSet, other: PointSet): number {
  const least = Math.min(LEAST_TOLERANCE.pixels, LEAST_TOLERANCE.share * largestOf(own));
  return least + Math.max(lastDigitOf(own), lastDigitOf(other)) / 2;
}

/**
 * The power of ten to which the coordinates were rounded, or 0. It goes by those of the highest
 * decade, as MATLAB's `csvwrite` keeps five significant digits, and takes them to have at least three.
 */
function lastDigitOf(points: PointSet): number {
  const decade = 10 ** Math.floor(Math.log10(largestOf(points)));
  const highest = points.coordinates.filter((value) => Math.abs(value) >= decade);
  const isWhole = (value: number): boolean => Math.abs(value - Math.round(value)) < 1e-6;
  const steps = [1, 0.1, 0.01, 0.001, 0.0001].filter((step) => 100 * step <= decade);
  return steps.find((step) => highest.every((value) => isWhole(value / step))) ?? 0;
}

function largestOf({ coordinates }: PointSet): number {
  return coordinates.reduce((most, value) => Math.max(most, Math.abs(value) || 0), 0);
}
