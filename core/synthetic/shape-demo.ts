/** The demos of lines and circles, at any noise and with any number of outliers. */
import { joinPoints, pointsFromRows, selectRows } from "../points.ts";
import { Random } from "../random.ts";
import { generateCircles, generateLines, PAPER_CONDITIONS, SIDE } from "./generate-shapes.ts";
import type { LabelledPoints } from "./labelled-points.ts";

export interface DemoShapes {
  readonly model: "line" | "circle";
  readonly count: number;
}

export interface Conditions {
  /** The standard deviation of each coordinate, in a square of side 100. */
  readonly noise: number;
  readonly outliers: number;
}

const GENERATORS = { line: generateLines, circle: generateCircles };

/** Of the outliers beyond the paper's number. Any but the scene's own seed, 0, will do. */
const EXTRA_SEED = 1;

/**
 * One scene under all conditions, so that a slider changes it smoothly: more noise moves each point
 * farther the same way, and more outliers join those that were there.
 */
export function shapeDemo(
  { model, count }: DemoShapes,
  { noise, outliers }: Conditions = PAPER_CONDITIONS,
): LabelledPoints {
  const scene = GENERATORS[model]({ count, noise });
  let seen = 0;
  const rows = [...scene.labels.keys()].filter((row) => scene.labels[row] > 0 || seen++ < outliers);
  const random = new Random(EXTRA_SEED);
  const extra = Array.from({ length: Math.max(0, outliers - seen) }, () => [
    random.between(0, SIDE),
    random.between(0, SIDE),
  ]);
  const labels = new Int32Array(rows.length + extra.length);
  labels.set(rows.map((row) => scene.labels[row]));
  return { points: joinPoints(selectRows(scene.points, rows), pointsFromRows(extra, 2)), labels };
}
