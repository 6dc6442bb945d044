import { Random } from "../random.ts";
import { drawRows, type LabelledPoints, pickDistinct } from "./labelled-points.ts";

/** Those of the HF paper's Table 1. */
export const PAPER_CONDITIONS = { outliers: 400, noise: 1.5 };

/** The defaults are the paper's. */
export interface ShapeSceneOptions {
  readonly count: number;
  /** Points on each shape. */
  readonly size?: number;
  readonly outliers?: number;
  readonly noise?: number;
  readonly seed?: number;
}

export interface ShapeScene extends LabelledPoints {
  /** The true model of each structure, as in `FittedModel`. */
  readonly parameters: readonly (readonly number[])[];
}

interface Shape {
  readonly parameters: readonly number[];
  /** The point at a share of its length, from 0 to 1. */
  at(share: number): [number, number];
  distanceTo(x: number, y: number): number;
}

/** Points lie from 0 to this on both axes. */
export const SIDE = 100;
/** Two shapes are distinct if three quarters of each lie this far from the other: 6 noise scales. */
const DISTINCT_GAP = 9;
const PROBES = 40;

/** Straight lines that each run from one side of the square to the opposite one, among outliers. */
export function generateLines(options: ShapeSceneOptions): ShapeScene {
  return generateShapes(options, (random) => {
    const [from, to] = [0, 1].map(() => random.between(0.04, 0.96) * SIDE);
    const length = Math.hypot(SIDE, to - from);
    const [along, across, c] = [(from - to) / length, SIDE / length, (-from * SIDE) / length];
    const isUpright = random.next() < 0.5;
    const [a, b] = isUpright ? [across, along] : [along, across];
    return {
      parameters: [a, b, c],
      at(share) {
        const side = from + share * (to - from);
        return isUpright ? [side, share * SIDE] : [share * SIDE, side];
      },
      distanceTo: (x, y) => Math.abs(a * x + b * y + c),
    };
  });
}

/** Whole circles, which may cross, among outliers. */
export function generateCircles(options: ShapeSceneOptions): ShapeScene {
  return generateShapes(options, (random) => {
    const radius = random.between(0.14, 0.3) * SIDE;
    const [cx, cy] = [0, 1].map(() => random.between(radius, SIDE - radius));
    return {
      parameters: [cx, cy, radius],
      at: (share) => [
        cx + radius * Math.cos(2 * Math.PI * share),
        cy + radius * Math.sin(2 * Math.PI * share),
      ],
      distanceTo: (x, y) => Math.abs(Math.hypot(x - cx, y - cy) - radius),
    };
  });
}

function generateShapes(
  {
    count,
    size = 100,
    outliers = PAPER_CONDITIONS.outliers,
    noise = PAPER_CONDITIONS.noise,
    seed = 0,
  }: ShapeSceneOptions,
  randomShape: (random: Random) => Shape,
): ShapeScene {
  const random = new Random(seed);
  const shapes = pickDistinct(count, {
    propose: () => randomShape(random),
    separation: (a, b) => Math.min(gap(a, b), gap(b, a)) / DISTINCT_GAP,
  });
  const sources = {
    structures: shapes.map((shape) => ({ size, draw: () => shape.at(random.next()) })),
    outliers: { size: outliers, draw: () => [random.between(0, SIDE), random.between(0, SIDE)] },
  };
  const parameters = shapes.map((shape) => shape.parameters);
  return { ...drawRows(sources, 2, { noise }, random), parameters };
}

/** The lower quartile of the distances from one shape to another. */
function gap(from: Shape, to: Shape): number {
  const distances = Float64Array.from({ length: PROBES }, (_, i) =>
    to.distanceTo(...from.at(i / PROBES)),
  );
  return distances.sort()[PROBES / 4];
}
