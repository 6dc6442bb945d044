import type { PointSet } from "../points.ts";

/** Fewer whole numbers than this may all differ by chance. */
const TELLING_ROWS = 16;

/** Of the second photo's keypoints in a list of matches, at least this share are named once. */
const LEAST_DISTINCT = 0.5;

/** Whether whole numbers are an index or −1 for each keypoint. Labels would repeat far more. */
export function looksLikeIndexList(values: Iterable<number>): boolean {
  const all = [...values];
  const indices = all.filter((value) => value >= 0);
  const distinct = new Set(indices).size;
  return all.includes(-1) && distinct >= Math.max(TELLING_ROWS, LEAST_DISTINCT * indices.length);
}

/**
 * Whether rows start with a keypoint's index in each photo rather than with x and y: a matcher
 * names no keypoint of the first photo twice, and few of the second. Any columns after those must
 * be as in OpenCV's `DMatch`: the distance, or the image's index and the distance.
 */
export function looksLikeIndexPairs({ coordinates, count, dimension }: PointSet): boolean {
  if (count < TELLING_ROWS || dimension > 4) return false;
  const valuesIn = (column: number): Set<number> =>
    new Set(coordinates.filter((_, at) => at % dimension === column));
  const [first, second] = [valuesIn(0), valuesIn(1)];
  return (
    first.size === count &&
    second.size >= LEAST_DISTINCT * count &&
    [...first, ...second].every((value) => Number.isInteger(value) && value >= 0) &&
    (dimension < 4 || valuesIn(2).size === 1)
  );
}
