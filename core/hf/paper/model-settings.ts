import type { ModelName } from "../../geometry/model-name.ts";
import { INLIER_SCALES } from "./ikose.ts";

export interface ModelSettings {
  /** The paper's own number for lines, H and F. It gives none for circles and motions. */
  readonly hypotheses: number;
  /**
   * A hyperedge's inlier threshold in scales, which the paper leaves open. Among dense outliers and
   * other shapes, IKOSE overestimates the scale: among six lines, the typical hyperedge of 2.5
   * scales holds most of the scene, and the partition cannot tell the lines apart. Circles and
   * tracks gain nothing from a smaller threshold.
   */
  readonly inlierScales: number;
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
  /** Whether a vertex goes with its part, and not with the nearest representative. */
  readonly labelsByPart: boolean;
}

const MATCHES = { inlierScales: INLIER_SCALES, costTolerance: 0.1, labelsByPart: false };
const SHAPES = { costTolerance: 0.4, inlierShare: null, labelsByPart: false };

export const MODEL_SETTINGS: Readonly<Record<ModelName, ModelSettings>> = {
  homography: { ...MATCHES, hypotheses: 10_000, inlierShare: 0.1 },
  fundamental: { ...MATCHES, hypotheses: 20_000, inlierShare: 0.2 },
  line: { ...SHAPES, hypotheses: 5_000, inlierScales: 1 },
  circle: { ...SHAPES, hypotheses: 10_000, inlierScales: INLIER_SCALES },
  motion: { ...MATCHES, hypotheses: 5_000, inlierShare: 0, labelsByPart: true },
};
