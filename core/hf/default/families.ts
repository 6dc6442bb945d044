import { centreOf, type PointSet } from "../../points.ts";
import type { Labelling } from "./labelling.ts";

/** Two groupings of the structures. Each gives, for each label, the one that heads its family. */
export interface Families {
  /** Linked by moving alike. */
  readonly alike: readonly number[];
  /** Linked by moving alike and lying side by side. */
  readonly adjacent: readonly number[];
}

/** Rows of a structure that tell where it is and how it moves. */
const SAMPLE_ROWS = 32;

/** For a model with no measure of tear, all structures are one family. */
export function familiesOf(labelling: Labelling): Families {
  const { model, points, tuning } = labelling.problem;
  if (!model.tear || labelling.structures.length < 2) {
    const heads = labelling.sizes.map(() => 1);
    return { alike: heads, adjacent: heads };
  }
  const order = labelling.bySize().reverse();
  const rows = order.map((label) => labelling.rowsOf(label, SAMPLE_ROWS));
  const alike = labelling.sizes.map((_, label) => label);
  const adjacent = alike.slice();
  for (let i = 1; i < order.length; i++) {
    for (let j = 0; j < i; j++) {
      if (adjacent[order[i]] === adjacent[order[j]]) continue;
      if (model.tear(points, rows[j], rows[i]) >= tuning.leastTear) continue;
      join(alike, order[j], order[i]);
      if (separation(points, rows[j], rows[i]) < tuning.leastSeparation) {
        join(adjacent, order[j], order[i]);
      }
    }
  }
  return { alike, adjacent };
}

function join(heads: number[], first: number, second: number): void {
  const absorbed = heads[second];
  for (let label = 1; label < heads.length; label++) {
    if (heads[label] === absorbed) heads[label] = heads[first];
  }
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
