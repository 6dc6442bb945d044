/** Why the points of a structure leave its model open. */
export type Degeneracy = "one-homography";

export interface FittedModel {
  /**
   * Nine numbers by rows for H and F; `a, b, c` with a² + b² = 1 for a line; `cx, cy, r` for a
   * circle; for a motion, a mean track followed by the orthonormal directions of its subspace.
   */
  readonly parameters: readonly number[];
  /** The inlier noise, in pixels. */
  readonly scale: number;
  /**
   * `one-homography`: a fundamental matrix is not determined, because its inliers lie on one plane
   * or the camera only turned.
   */
  readonly degeneracy: Degeneracy | null;
}
