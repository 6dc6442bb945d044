/** The arrays of point trackers such as CoTracker and TAPIR, whose axes come in any order. */
import { median } from "../../order-statistics.ts";
import type { PointSet } from "../../points.ts";
import { checkUnpackedSize, FormatError } from "../format-error.ts";
import type { ReadContext } from "../format.ts";
import { type Index, readTracks } from "./coordinates.ts";
import { findLabels } from "./read-annotations.ts";
import {
  describeArray,
  findArray,
  memoised,
  sizeOf,
  type StoredArray,
  stridesOf,
  vectorLength,
  wrongShape,
} from "./stored-array.ts";

type Arrays = readonly StoredArray[];

const TRACKS_NAME =
  /^((pred(icted)?|gt|point)_?)?(tracks|traj(s|ectory|ectories)?|target_?points)(_?(2d|xy|[eg]))?$/i;
const VISIBLE_NAME = /^((pred(icted)?|gt)_?)?(vis|visib[a-z]*|valids?)(_?[eg])?$/i;
const OCCLUDED_NAME = /^((pred(icted)?|gt)_?)?occ(l[a-z]*|s)?$/i;

/** Fewer tracks than this cannot be split into motions. */
const MIN_TRACKS = 8;

/** Time is the axis along which positions are at least this many times smoother. */
const MIN_ROUGHNESS_RATIO = 3;

export function hasTracksName({ name }: StoredArray): boolean {
  return TRACKS_NAME.test(name);
}

/** Whether an array that is not named as tracks has their shape, through more than two frames. */
export function mayBeTracks(array: StoredArray): boolean {
  const { shape } = withThreeAxes(array);
  const long = shape.filter((length) => length > 2);
  return array.kind === "number" && shape.length === 3 && long.length === 2 && shape.includes(2);
}

/** The array that its name, or the flags of visibility beside it, show to be tracks. */
export function findTracks(arrays: Arrays): StoredArray | undefined {
  const named = arrays.find((array) => hasTracksName(array) && array.shape.length > 2);
  const shaped = arrays.filter(mayBeTracks);
  const isLone = shaped.length === 1 && (shaped[0].name === "arr_0" || arrays.some(isFlags));
  return named ?? (isLone ? shaped[0] : undefined);
}

export function readTrackerArray(
  stored: StoredArray,
  arrays: Arrays,
  context: ReadContext,
): PointSet {
  const { shape, kind } = withThreeAxes(stored);
  // A third coordinate is a one, a depth or a visibility.
  const place = [2, 3].includes(shape[2])
    ? 2
    : shape.findIndex((length) => length === 2 || length === 3);
  if (kind !== "number" || shape.length !== 3 || place < 0 || shape.includes(0)) {
    throw wrongShape(stored, "points × frames × 2, or frames × points × 2,");
  }
  checkUnpackedSize(sizeOf(shape) * Float64Array.BYTES_PER_ELEMENT);
  const array = withGaps(withThreeAxes(stored), place, arrays);
  const grid = gridOf(array, place);
  const isPointsFirst = context.axes
    ? context.axes === "points,frames"
    : pointsAxisOf(stored, grid, arrays) === 0;
  const order: Index[] = isPointsFirst ? ["points", "frames"] : ["frames", "points"];
  return readTracks(array, order.toSpliced(place, 0, "axes"));
}

/** Without the axis of a batch of one, or OpenCV's in N × 1 × 2. */
function withThreeAxes(array: StoredArray): StoredArray {
  const one = array.shape.indexOf(1);
  if (array.shape.length <= 3 || one < 0) return array;
  return withThreeAxes({ ...array, shape: array.shape.toSpliced(one, 1) });
}

/** Positions by two indices, of which it is not yet known which is the point and which the frame. */
interface Grid {
  readonly lengths: readonly number[];
  at(first: number, second: number, axis: number): number;
}

function gridOf(array: StoredArray, place: number): Grid {
  const [values, strides] = [array.values(), stridesOf(array)];
  const [slow, fast] = strides.toSpliced(place, 1);
  return {
    lengths: array.shape.toSpliced(place, 1),
    at: (first, second, axis) => values[first * slow + second * fast + axis * strides[place]],
  };
}

function pointsAxisOf(array: StoredArray, grid: Grid, arrays: Arrays): number {
  const { lengths } = grid;
  if (findArray(arrays, "pairfit")) return 0;
  const stated = statedCount(arrays);
  const fitting = [0, 1].filter((axis) => lengths[axis] === stated);
  if (fitting.length === 1) return fitting[0];
  if (lengths.includes(1)) return lengths.indexOf(1);
  if (lengths.includes(2)) return lengths[1] === 2 ? 0 : 1;

  const [first, second] = [0, 1].map((axis) => roughnessAlong(grid, axis));
  if (first > MIN_ROUGHNESS_RATIO * second) return 0;
  if (second > MIN_ROUGHNESS_RATIO * first) return 1;
  if (lengths[1] < MIN_TRACKS) return 0;
  if (lengths[0] < MIN_TRACKS) return 1;
  throw new FormatError(
    `the axes of ${describeArray(array)} are ambiguous: it may hold ${lengths[0]} points in ` +
      `${lengths[1]} frames, or ${lengths[0]} frames of ${lengths[1]} points. ` +
      "Choose with --axes points,frames or --axes frames,points.",
  );
}

/** The number of labels, or of the queries that the tracker was given. */
function statedCount(arrays: Arrays): number | null {
  const labels = findLabels(arrays);
  const queries = arrays.find(({ name }) => /^quer(ies|y_?points)$/i.test(name));
  return (labels && vectorLength(labels)) ?? queries?.shape.at(-2) ?? null;
}

/**
 * The RMS second difference along an axis, and its median over the other. The RMS feels the jumps
 * between the rows of a regular grid of queries, and the median ignores lost tracks.
 */
function roughnessAlong({ lengths, at }: Grid, along: number): number {
  const position = (step: number, line: number, axis: number): number =>
    along === 0 ? at(step, line, axis) : at(line, step, axis);
  const lines = new Float64Array(lengths[1 - along]).map((_, line) => {
    let [sum, seen] = [0, 0];
    for (let step = 2; step < lengths[along]; step++) {
      for (let axis = 0; axis < 2; axis++) {
        const bend = position(step, line, axis) + position(step - 2, line, axis);
        const squared = (bend - 2 * position(step - 1, line, axis)) ** 2;
        if (Number.isNaN(squared)) continue;
        sum += squared;
        seen++;
      }
    }
    return Math.sqrt(sum / seen);
  });
  return median(lines.filter(Number.isFinite));
}

function isFlags({ name, kind }: StoredArray): boolean {
  return kind === "number" && (VISIBLE_NAME.test(name) || OCCLUDED_NAME.test(name));
}

/**
 * The tracks with NaN wherever a point is hidden, since what a tracker writes there is a guess.
 * `place` is the axis of x and y.
 */
export function withGaps(tracks: StoredArray, place: number, arrays: Arrays): StoredArray {
  const lengths = tracks.shape.toSpliced(place, 1);
  const values = (): Float64Array => {
    const positions = Float64Array.from(tracks.values());
    const grid = gridOf({ ...tracks, values: () => positions }, place);
    const strides = stridesOf(tracks);
    const [slow, fast] = strides.toSpliced(place, 1);
    const tests = [
      ...arrays
        .filter((array) => areFlagsOf(array, tracks))
        .map((flags) => hiddenBy(flags, tracks, lengths)),
      ...(findArray(arrays, "pairfit") ? [] : hiddenByFillers(grid)),
      ...(tracks.shape[place] === 3 ? hiddenByThird(grid) : []),
    ];
    forEachPosition(grid, (first, second) => {
      const isMissing =
        Number.isNaN(grid.at(first, second, 0)) || Number.isNaN(grid.at(first, second, 1));
      if (!isMissing && !tests.some((isHidden) => isHidden(first, second))) return;
      const at = first * slow + second * fast;
      positions[at] = positions[at + strides[place]] = NaN;
    });
    return positions;
  };
  return memoised({ ...tracks, values });
}

type HiddenTest = (first: number, second: number) => boolean;

function forEachPosition({ lengths }: Grid, visit: (first: number, second: number) => void): void {
  for (let first = 0; first < lengths[0]; first++) {
    for (let second = 0; second < lengths[1]; second++) visit(first, second);
  }
}

/** A file may hold predicted tracks and true ones, each with flags of its own. */
function areFlagsOf(flags: StoredArray, tracks: StoredArray): boolean {
  const areApart = (a: StoredArray, b: StoredArray): boolean =>
    /^pred|_e$/i.test(a.name) && /^gt|_g$/i.test(b.name);
  const isTable = flags.shape.filter((length) => length > 1).length > 1;
  return isFlags(flags) && isTable && !areApart(flags, tracks) && !areApart(tracks, flags);
}

/** Flags, probabilities or logits of visibility or occlusion, whose axes may be in the other order. */
function hiddenBy(
  stored: StoredArray,
  tracks: StoredArray,
  lengths: readonly number[],
): HiddenTest {
  const flags = { ...stored, shape: stored.shape.filter((length) => length !== 1) };
  const isAlike = flags.shape.join() === lengths.join();
  if (!isAlike && flags.shape.toReversed().join() !== lengths.join()) {
    throw wrongShape(stored, `one flag for each position of ${describeArray(tracks)}`);
  }
  const [slow, fast] = isAlike ? stridesOf(flags) : stridesOf(flags).toReversed();
  const [values, meansHidden] = [flags.values(), OCCLUDED_NAME.test(flags.name)];
  const threshold = values.some((value) => value < 0) ? 0 : 0.5;
  return (first, second) => values[first * slow + second * fast] > threshold === meansHidden;
}

/** A filler of 0 or −1 stands in several tracks and several frames, as no real position does. */
function hiddenByFillers(grid: Grid): HiddenTest[] {
  return [0, -1].flatMap((filler) => {
    const isFiller: HiddenTest = (first, second) =>
      grid.at(first, second, 0) === filler && grid.at(first, second, 1) === filler;
    const [firsts, seconds] = [new Set<number>(), new Set<number>()];
    forEachPosition(grid, (first, second) => {
      if (!isFiller(first, second)) return;
      firsts.add(first);
      seconds.add(second);
    });
    return firsts.size > 1 && seconds.size > 1 ? [isFiller] : [];
  });
}

/** A third coordinate of ones and zeros is a visibility. Any other is a depth, as are zeros alone. */
function hiddenByThird(grid: Grid): HiddenTest[] {
  let [hasOne, hasOther] = [false, false];
  forEachPosition(grid, (first, second) => {
    const third = grid.at(first, second, 2);
    hasOne ||= third === 1;
    hasOther ||= third > 0 && third !== 1;
  });
  return hasOne && !hasOther ? [(first, second) => grid.at(first, second, 2) === 0] : [];
}
