/** Flow vectors and labelled matches in one form, as evidence of what moves. All lengths are in cells. */
import { FLOW_STRIDE, type FlowVector, gridColumns } from "../../matching/flow.ts";
import { cellAt, OFF_PHOTO, type WorkingImage } from "../../matching/working-image.ts";

export interface Vector extends FlowVector {
  /** Its row among the matches, or −1 if it is from the flow. */
  readonly row: number;
  readonly isBackgroundMatch: boolean;
  /** Whether its texture fixes it in both directions. */
  readonly isCorner: boolean;
  /** How much it says of the still scene: more if it is precise, and near the border. */
  readonly weight: number;
}

/** The least determinant / trace² of a corner's structure tensor. A round one has ¼. */
const MIN_ROUNDNESS = 0.08;

/** The weight is halved at this distance from the border, as a share of √area, and levels off at `inner`. */
const PERIPHERY = { width: 0.12, inner: 0.05 };

/** A keypoint counts as a sharp corner. */
const KEYPOINT = { residual: 3, xx: 30, xy: 0, yy: 30, roughness: 0 };

/** @param matches x and y in this photo and then in the other, for each row. Outliers are left out. */
export function vectorsOf(
  flow: readonly FlowVector[],
  matches: readonly (readonly number[])[],
  labels: Int32Array,
  background: number | undefined,
  [image, other]: readonly WorkingImage[],
): Vector[] {
  const band = PERIPHERY.width * Math.sqrt(image.width * image.height);
  const weighed = (vector: FlowVector, row: number): Vector => {
    const { node, x, y, u, v, residual, xx, xy, yy, roughness } = vector;
    const inset = Math.min(
      x,
      y,
      u,
      v,
      image.width - x,
      image.height - y,
      other.width - u,
      other.height - v,
    );
    const determinant = Math.max(xx * yy - xy * xy, 1e-9);
    const variance = ((residual + 0.5) * (xx + yy)) / determinant;
    const weight = (1 / (1 + (inset / band) ** 4) + PERIPHERY.inner) / (1 + variance / 2);
    const isCorner = determinant > MIN_ROUNDNESS * (xx + yy) ** 2;
    const isBackgroundMatch = row >= 0 && labels[row] === background;
    return {
      node,
      x,
      y,
      u,
      v,
      residual,
      xx,
      xy,
      yy,
      roughness,
      row,
      isBackgroundMatch,
      isCorner,
      weight,
    };
  };
  const vectors = flow.map((vector) => weighed(vector, -1));
  const columns = gridColumns(image);
  matches.forEach(([x, y, u, v], row) => {
    if (labels[row] === 0 || cellAt(image, x, y) === OFF_PHOTO || cellAt(other, u, v) === OFF_PHOTO)
      return;
    const node =
      Math.trunc(y / FLOW_STRIDE) * columns + Math.min(Math.trunc(x / FLOW_STRIDE), columns - 1);
    vectors.push(weighed({ node, x, y, u, v, ...KEYPOINT }, row));
  });
  return vectors;
}
