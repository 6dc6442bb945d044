import { Matrix, SingularValueDecomposition } from "ml-matrix";
import { pointSet, viewOf, type PointSet } from "../points.ts";
import { median } from "../order-statistics.ts";

/** The most frames, evenly spaced, that describe a track. */
const KEY_FRAMES = 16;
/** Principal components kept: enough for three motions, whose subspaces are never independent. */
const COMPONENTS = 10;
/** What is left of each component's spread. At 0 noise would count as much as motion. */
const SPREAD_EXPONENT = 0.2;

/**
 * The tracks' leading principal components, nearly whitened. Tracks lie far apart compared with how
 * far they move, so in their own space neighbours would be chosen by place and not by motion. On
 * Hopkins155 this leaves a quarter as many neighbours on the wrong body.
 */
export function whitenedTracks({ count, dimension, coordinates }: PointSet): PointSet {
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
  return pointSet(whitened, width);
}

/** The tracks as matches from their first frame to the one in which they have drifted most apart. */
export function keyFrames(tracks: PointSet): PointSet {
  const { count, dimension, coordinates } = tracks;
  const drifts = Array.from({ length: dimension / 2 }, (_, frame) => {
    const steps = viewOf(tracks, frame).coordinates.map(
      (value, i) => value - coordinates[(i >> 1) * dimension + (i % 2)],
    );
    const centre = [0, 1].map((axis) => median(steps.filter((_, i) => i % 2 === axis)));
    return steps.reduce((sum, step, i) => sum + Math.abs(step - centre[i % 2]), 0);
  });
  const axes = [0, 1, 0, 1].map(
    (axis, i) => axis + (i >> 1) * 2 * drifts.indexOf(Math.max(...drifts)),
  );
  const matches = new Float64Array(4 * count).map(
    (_, i) => coordinates[(i >> 2) * dimension + axes[i % 4]],
  );
  return pointSet(matches, 4);
}
