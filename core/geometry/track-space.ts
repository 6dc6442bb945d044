/** What the fitter derives from tracks: a space for their neighbours, and matches between key frames. */
import { Matrix, SingularValueDecomposition } from "ml-matrix";
import {
  firstRows,
  hasGaps,
  pointSet,
  sampleOfRows,
  selectRows,
  type PointSet,
} from "../points.ts";
import { Random } from "../random.ts";
import { everyRow } from "./normalisation.ts";
import { bridgeGaps, refineSubspace, SeenProjection } from "./track-gaps.ts";
import { indexInView, type View } from "./views.ts";
import { median } from "../order-statistics.ts";

/** The most frames, evenly spaced, that describe a track. */
const KEY_FRAMES = 16;
/** Principal components kept: enough for three motions, whose subspaces are never independent. */
const COMPONENTS = 10;
/** What is left of each component's spread. At 0 noise would count as much as motion. */
const SPREAD_EXPONENT = 0.2;
/** Tracks that are seen in under two frames show no motion, and are put this far from the rest. */
const APART = 1000;

/**
 * The tracks' leading principal components, nearly whitened. Tracks lie far apart compared with how
 * far they move, so in their own space neighbours would be chosen by place and not by motion. On
 * Hopkins155 this leaves a quarter as many neighbours on the wrong body.
 */
export function whitenedTracks(points: PointSet): PointSet {
  const { count, dimension, coordinates } = hasGaps(points) ? completed(points) : points;
  const frames = Math.min(KEY_FRAMES, dimension / 2);
  const tracks = Matrix.zeros(count, 2 * frames).apply(function (this: Matrix, row, column) {
    const frame = Math.round(((column >> 1) * (dimension / 2 - 1)) / (frames - 1));
    this.set(row, column, coordinates[row * dimension + 2 * frame + (column % 2)]);
  });
  const { leftSingularVectors, diagonal } = new SingularValueDecomposition(
    tracks.center("column"),
    {
      computeRightSingularVectors: false,
      autoTranspose: true,
    },
  );
  const width = Math.min(COMPONENTS, leftSingularVectors.columns);
  const spreads = diagonal.map((value) => value ** SPREAD_EXPONENT);
  const whitened = new Float64Array(count * width).map(
    (_, i) => leftSingularVectors.get(Math.floor(i / width), i % width) * spreads[i % width],
  );
  for (let row = 0; row < count; row++) {
    const { first, last } = spanOf(points, row);
    if (first >= last) whitened[row * width] += APART;
  }
  return pointSet(whitened, width);
}

/** The most tracks from which gaps are predicted, and the steps on bridged and on real ones. */
const COMPLETION = { rows: 1000, bridgedSteps: 3, steps: 15 };
/** The variance of a coordinate's noise, in normalised units: the first guess, and the least. */
const NOISE = { first: 1e-4, least: 1e-7 };
/** Noise is taken as this many times its variance, or components would fit that of short tracks. */
const NOISE_FACTOR = 4;

/**
 * The tracks with their gaps filled by what the principal components of all tracks predict. It only
 * chooses neighbours: no model is fitted to these guesses.
 */
function completed(points: PointSet): PointSet {
  const { count, dimension } = points;
  const sample = firstRows(points, COMPLETION.rows);
  const members = everyRow(sample.count);
  const random = new Random(0);
  const subspace = new Float64Array((Math.min(COMPONENTS, dimension - 1) + 1) * dimension).map(
    () => 0.1 * random.normal(),
  );
  const bridged = bridgeGaps(sample, members);
  let noise = NOISE.first;
  for (let step = 0; step < COMPLETION.bridgedSteps; step++) {
    refineSubspace(bridged, members, subspace, noise);
  }
  for (let step = 0; step < COMPLETION.steps; step++) {
    noise = Math.max(
      NOISE.least,
      NOISE_FACTOR * refineSubspace(sample, members, subspace, noise) || 0,
    );
  }
  const projection = new SeenProjection(points, subspace, noise);
  const coordinates = points.coordinates.slice();
  for (let row = 0; row < count; row++) {
    projection.project(row);
    for (let axis = 0, at = row * dimension; axis < dimension; axis++, at++) {
      if (Number.isNaN(coordinates[at])) coordinates[at] = subspace[axis] + projection.along(axis);
    }
  }
  return pointSet(coordinates, dimension);
}

/** The first and the last frame in which a track is seen. For one that never is, first > last. */
export function spanOf(tracks: PointSet, row: number): { first: number; last: number } {
  const frameIn = (view: View): number => (indexInView(tracks, row, view) % tracks.dimension) / 2;
  return { first: frameIn(0), last: frameIn(1) };
}

/** The most tracks, and the most frames in which tracks start, by which key pairs are chosen. */
const CHOICE = { rows: 2500, starts: 24 };
/** The most key pairs, and the fewest tracks that one must add to the earlier ones. */
const KEY_PAIRS = { most: 6, fresh: 15 };

/**
 * The tracks as matches between the two frames in which they have drifted most apart. Further pairs
 * are chosen likewise for the tracks that the earlier ones miss, so whole tracks have only one.
 */
export function keyPairs(tracks: PointSet): PointSet[] {
  const pairs: PointSet[] = [];
  let missed = firstRows(tracks, CHOICE.rows);
  while (pairs.length < KEY_PAIRS.most && missed.count > 0) {
    const [from, to] = framesOfMostDrift(missed);
    const { count, dimension, coordinates } = missed;
    const left = everyRow(count).rows.filter((row) =>
      Number.isNaN(coordinates[row * dimension + 2 * from] + coordinates[row * dimension + 2 * to]),
    );
    if (pairs.length > 0 && count - left.length < KEY_PAIRS.fresh) break;
    pairs.push(matchesBetween(tracks, from, to));
    missed = selectRows(missed, left);
  }
  return pairs;
}

function framesOfMostDrift(tracks: PointSet): [from: number, to: number] {
  const starts = everyRow(tracks.count)
    .rows.map((row) => spanOf(tracks, row).first)
    .sort();
  let best: [number, number] = [0, 1];
  let most = 0;
  for (const from of new Set(sampleOfRows(tracks.count, CHOICE.starts).map((at) => starts[at]))) {
    for (let to = from + 1; to < tracks.dimension / 2; to++) {
      const drift = driftOf(matchesBetween(tracks, from, to));
      if (drift > most) [best, most] = [[from, to], drift];
    }
  }
  return best;
}

/** The tracks that are seen in both frames. */
function matchesBetween(
  { count, dimension, coordinates }: PointSet,
  from: number,
  to: number,
): PointSet {
  const axes = [2 * from, 2 * from + 1, 2 * to, 2 * to + 1];
  const matches = new Float64Array(4 * count);
  let end = 0;
  for (let row = 0; row < count; row++) {
    for (let i = 0; i < 4; i++) matches[end + i] = coordinates[row * dimension + axes[i]];
    if (!Number.isNaN(matches[end] + matches[end + 2])) end += 4;
  }
  return pointSet(matches.subarray(0, end), 4);
}

/** The sum of the matches' distances from their median step. */
function driftOf({ count, coordinates }: PointSet): number {
  let drift = 0;
  for (const axis of [0, 1]) {
    const steps = new Float64Array(count).map(
      (_, i) => coordinates[4 * i + 2 + axis] - coordinates[4 * i + axis],
    );
    const centre = median(steps);
    for (const step of steps) drift += Math.abs(step - centre);
  }
  return drift;
}
