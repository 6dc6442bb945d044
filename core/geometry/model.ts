import type { CoordinateMap, PointSet, WeightedRows } from "../points.ts";
import type { ModelName } from "./model-name.ts";

/** All that the fitting methods know of a geometric model. Parameters are as in `FittedModel`. */
export interface Model {
  readonly name: ModelName;
  /** The fewest points that determine a model. */
  readonly sampleSize: number;
  /** The number of directions in which a row of this dimension can leave the model. */
  codimension(dimension: number): number;
  /** The models through a minimal sample: none if it is degenerate, and up to three for F. */
  solveMinimal(points: PointSet, sample: Int32Array): Float64Array[];
  /**
   * The model of least weighted squared residual, or null if the points do not give one. `start` is
   * a model near the answer, about which the residuals are linearised.
   */
  solveWeighted(
    points: PointSet,
    members: WeightedRows,
    start: Float64Array | null,
  ): Float64Array | null;
  /** Writes each row's squared distance from the model to `out`. It is never NaN. */
  squaredResiduals(points: PointSet, parameters: Float64Array, out: Float64Array): void;
  /** The same model in other coordinates, in its standard scale and sign. */
  remap(parameters: Float64Array, map: CoordinateMap): Float64Array;
  /** The space in which rows of one structure are near each other, if not that of the rows. */
  neighbourSpace?(points: PointSet): PointSet;
}
