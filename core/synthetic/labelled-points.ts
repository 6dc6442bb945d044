/** What all generators of labelled points share: drawing rows, and choosing distinct structures. */
import { MAX_POINTS } from "../limits.ts";
import { pointSet, type PointSet } from "../points.ts";
import type { Random } from "../random.ts";

export interface LabelledPoints {
  readonly points: PointSet;
  /** The structure that each row was drawn from, in the order asked for; 0 for an outlier. */
  readonly labels: Int32Array;
}

/** A structure, or the outliers: how many rows it has, and how to draw an exact one. */
export interface Source {
  readonly size: number;
  draw(): readonly number[];
}

export interface Imperfections {
  /** The standard deviation added to each coordinate of a structure's rows. */
  readonly noise: number;
  /** The share of each source's rows that are exact copies of another of its rows. */
  readonly repeatShare?: number;
}

/** Draws the rows of every source, in random order. */
export function drawRows(
  { outliers, structures }: { outliers: Source; structures: readonly Source[] },
  dimension: number,
  { noise, repeatShare = 0 }: Imperfections,
  random: Random,
): LabelledPoints {
  const sources = [outliers, ...structures];
  const count = sources.reduce((sum, { size }) => sum + size, 0);
  if (!(count <= MAX_POINTS)) {
    throw new RangeError(`Expected a scene of at most ${MAX_POINTS} rows, got ${count}`);
  }
  const places = random.permutation(count);
  const coordinates = new Float64Array(count * dimension);
  const labels = new Int32Array(count);
  let first = 0;
  sources.forEach(({ size, draw }, label) => {
    const distinct = Math.max(1, size - Math.round(repeatShare * size));
    const spread = label === 0 ? 0 : noise;
    for (let i = 0; i < size; i++) {
      const row = places[first + i];
      labels[row] = label;
      if (i < distinct) {
        const noisy = draw().map((value) => value + spread * random.normal());
        coordinates.set(noisy, row * dimension);
      } else {
        const original = places[first + random.below(distinct)] * dimension;
        coordinates.copyWithin(row * dimension, original, original + dimension);
      }
    }
    first += size;
  });
  return { points: pointSet(coordinates, dimension), labels };
}

/** How many outliers make up this share of all rows, beside structures of these sizes. */
export function outlierCount(sizes: readonly number[], share: number): number {
  if (!(share >= 0 && share < 1)) {
    throw new RangeError(`Expected an outlier share from 0 to under 1, got ${share}`);
  }
  return Math.round((sizes.reduce((sum, size) => sum + size, 0) * share) / (1 - share));
}

/** Candidates drawn for each structure before the best of them is accepted. */
const ATTEMPTS = 300;

export interface Proposals<T> {
  /** A random candidate for the structure at this index, or null if it came out unusable. */
  propose(index: number): T | null;
  /** How far apart two structures are. 1 is enough to tell them apart. */
  separation(a: T, b: T): number;
}

/**
 * Picks structures one by one by rejection sampling, each separated from the earlier ones as far as
 * needed or possible.
 */
export function pickDistinct<T>(count: number, { propose, separation }: Proposals<T>): T[] {
  const picked: T[] = [];
  while (picked.length < count) {
    let best: T | null = null;
    let bestSeparation = -Infinity;
    for (let attempt = 0; attempt < ATTEMPTS && bestSeparation < 1; attempt++) {
      const candidate = propose(picked.length);
      if (candidate === null) continue;
      const least = Math.min(...picked.map((other) => separation(candidate, other)));
      if (least > bestSeparation) [best, bestSeparation] = [candidate, least];
    }
    if (best === null) throw new RangeError(`No room in the scene for ${count} structures`);
    picked.push(best);
  }
  return picked;
}
