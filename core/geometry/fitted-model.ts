/** From the fewest parameters to the most. The first five are homographies, the last two are Fs. */
export const MOTION_KINDS = [
  "still",
  "shift",
  "similarity",
  "affine",
  "homography",
  "affine-fundamental",
  "fundamental",
] as const;

export type MotionKind = (typeof MOTION_KINDS)[number];

export interface SimplestMotion {
  readonly kind: MotionKind;
  /** Nine numbers by rows: an F for a kind that has parallax, and otherwise an H. */
  readonly matrix: readonly number[];
}

/** Whether a match of this kind of motion depends on its depth. Only then is F determined. */
export function hasParallax(kind: MotionKind): boolean {
  return kind === "affine-fundamental" || kind === "fundamental";
}

/**
 * `one-homography`: a fundamental matrix is not determined, because its matches show no parallax.
 * `narrow-spread`: any other model is not, because its rows spread in too few directions.
 */
export const DEGENERACIES = ["one-homography", "narrow-spread"] as const;

export type Degeneracy = (typeof DEGENERACIES)[number];

export const DEGENERACY_CAUSES = [
  "still",
  "plane-or-turn",
  "one-spot",
  "one-line",
  "line-and-spot",
  "flat-tracks",
] as const;

export type DegeneracyCause = (typeof DEGENERACY_CAUSES)[number];

export interface FittedModel {
  /**
   * Nine numbers by rows for H and F; `a, b, c` with a² + b² = 1 for a line; `cx, cy, r` for a
   * circle; for a motion, a mean track followed by the orthonormal directions of its subspace.
   */
  readonly parameters: readonly number[];
  /** The inlier noise, in pixels. */
  readonly scale: number;
  /** Null if the rows determine the model. Otherwise `parameters` is one of many that fit them. */
  readonly degeneracy: Degeneracy | null;
  /** Why they do not. A stored project may have a `degeneracy` without it. */
  readonly degeneracyCause?: DegeneracyCause;
  /** Of a fundamental matrix only. A stored project may lack it. */
  readonly simplestMotion?: SimplestMotion;
}
