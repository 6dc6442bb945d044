import { centreOf, type PointSet } from "../../../points.ts";
import { coreRows } from "../core-rows.ts";
import type { Labelling } from "../labelling.ts";
import type { Objective } from "../objective.ts";

/** Rows of a structure that tell where it is and how it moves. */
const SAMPLE_ROWS = 40;
/** The bond between adjacent groups that move alike: nats, and nats for each row of the smaller. */
const BOND = 15;
const BOND_PER_ROW = 1;
/** Groups lie apart from this `separation` on, and then have only this share of the bond. */
const LEAST_SEPARATION = 3;
const APART_SHARE = 0.3;
/** Groups that clearly moved apart get back this share of the price of being two. */
const TORN_REBATE = 0.8;
/** Past this many rows, residuals decide: the near and far walls of one scene also move apart. */
const TORN_ROWS = 50;
const TORN_PER_ROW = 0.4;
/** A match that moved by fewer scales than this stands still. */
const STILL_SCALES = 5;

/**
 * How many nats it is worth that two structures be one: positive if they look like parts of one
 * body, and negative if they moved apart.
 *
 * One F can fit two small objects nearly as well as two can, while two F's always fit the walls of
 * one building a little better than one. Residuals alone cannot tell these cases apart. But the
 * walls move alike and lie side by side, and the objects do not.
 */
export function bond(
  labelling: Labelling,
  objective: Objective,
  one: number,
  other: number,
): number {
  const { model, points, tuning } = labelling.problem;
  const [a, b] = [labelling.sizes[one], labelling.sizes[other]];
  if (!model.tear || one === 0 || other === 0 || a === 0 || b === 0) return 0;
  const labels = a > b ? [one, other] : [other, one];
  const [large, small] = labels.map((label) => coreRows(labelling, label, SAMPLE_ROWS));
  const entropy = a * Math.log(1 + b / a) + b * Math.log(1 + a / b);
  const tear = model.tear(points, large, small);
  if (tear >= tuning.leastTear) {
    const price = objective.structureCost + objective.sizeCost * entropy;
    const rebate = TORN_REBATE * price * Math.min(1, tear / tuning.leastTear - 1);
    // Before a fixed camera, one F fits the background together with anything that only slid.
    const isCameraFixed = [large, small].some((rows) => standsStill(points, objective, rows));
    const rowsBeyond = Math.max(0, Math.min(a, b) - TORN_ROWS);
    return (isCameraFixed ? -1 : 1) * TORN_PER_ROW * rowsBeyond - rebate;
  }
  const isAdjacent = separation(points, large, small) < LEAST_SEPARATION;
  return (
    (isAdjacent ? 1 : APART_SHARE) *
    (BOND * objective.structureFactor + BOND_PER_ROW * objective.sizeFactor * Math.min(a, b))
  );
}

/** Whether most of these matches have the same place in both of the input's views. */
function standsStill(
  { coordinates }: PointSet,
  { origin, sceneScale }: Objective,
  rows: Int32Array,
): boolean {
  if (!origin) return false;
  const step = (row: number, axis: number): number =>
    coordinates[4 * row + axis + 2] -
    origin[axis + 2] -
    (coordinates[4 * row + axis] - origin[axis]);
  const still = rows.filter(
    (row) => Math.hypot(step(row, 0), step(row, 1)) < STILL_SCALES * sceneScale,
  );
  return 2 * still.length > rows.length;
}

/**
 * The distance between two groups' centres over the sum of their deviations along it. The halves of
 * one evenly covered patch give √3.
 */
function separation(points: PointSet, first: Int32Array, second: Int32Array): number {
  const { coordinates, dimension } = points;
  const centres = [centreOf(points, first), centreOf(points, second)];
  const direction = centres[0].map((value, axis) => centres[1][axis] - value);
  const deviations = [first, second].map((rows, which) => {
    let squares = 0;
    for (const row of rows) {
      let along = 0;
      for (let axis = 0; axis < dimension; axis++) {
        along += direction[axis] * (coordinates[row * dimension + axis] - centres[which][axis]);
      }
      squares += along * along;
    }
    return Math.sqrt(squares / rows.length);
  });
  return direction.reduce((sum, value) => sum + value * value, 0) / (deviations[0] + deviations[1]);
}
