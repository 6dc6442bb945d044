import type { ModelName } from "../../geometry/model-name.ts";

export interface ModelSettings {
  /** The paper's own number for lines, H and F. It gives none for circles and motions. */
  readonly hypotheses: number;
  /**
   * How far above the least alignment cost more parts are preferred. Step 6 undoes too many parts
   * but cannot undo too few, and shapes that cross never align well.
   */
  readonly costTolerance: number;
  /**
   * The share of a sub-hypergraph's weight that must connect a vertex to make it an inlier. Wrong
   * matches lie far from every hypothesis, so a small share suffices and keeps the long tail of
   * true ones; tracks have next to no outliers. Null lets the representative decide alone, which is
   * right where outliers crowd around each shape.
   */
  readonly inlierShare: number | null;
}

export const MODEL_SETTINGS: Readonly<Record<ModelName, ModelSettings>> = {
  homography: { hypotheses: 10_000, costTolerance: 0.1, inlierShare: 0.1 },
  fundamental: { hypotheses: 20_000, costTolerance: 0.1, inlierShare: 0.2 },
  line: { hypotheses: 5_000, costTolerance: 0.4, inlierShare: null },
  circle: { hypotheses: 10_000, costTolerance: 0.4, inlierShare: null },
  motion: { hypotheses: 5_000, costTolerance: 0.1, inlierShare: 0 },
};
