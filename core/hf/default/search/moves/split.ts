import { centreOf, type PointSet } from "../../../../points.ts";
import type { Objective } from "../../energy/energy.ts";
import type { Labelling } from "../../energy/labelling.ts";
import { COLD_START, fitStructure } from "../../energy/structure.ts";
import { connectedComponents } from "../../neighbourhood.ts";
import { minSize } from "../../problem.ts";
import type { MoveContext } from "./move.ts";

/** The number of components that a forced split tries. It bounds the time. */
const SPLIT_COMPONENTS = 3;

/**
 * Halves a structure along each axis, with new models. The descent moves the split to the true
 * boundary. A forced split also tries the next largest components, since a gap has no Potts cost.
 */
export function* split({
  labelling,
  objective,
  attempts,
  forced,
}: MoveContext): Generator<Labelling> {
  const { problem } = labelling;
  for (const label of labelling.bySize().reverse()) {
    if (!attempts.add("split", labelling, label)) continue;
    const rows = labelling.rowsOf(label);
    const halves = [0, 1].map((axis) => beyondCentre(problem.points, rows, axis));
    const apart = forced
      ? connectedComponents(problem.field, rows).slice(1, 1 + SPLIT_COMPONENTS)
      : [];
    for (const half of [...apart, ...halves]) {
      if (half.length < minSize(problem)) continue;
      const added = fitStructure(problem, objective, half, COLD_START);
      if (!added) continue;
      const proposal = labelling.clone();
      proposal.add(added, half);
      const start = { ...COLD_START, lockedLabel: labelling.structure(label).lockedLabel };
      const rest = fitStructure(problem, objective, proposal.rowsOf(label), start);
      if (!rest) continue;
      proposal.replace(label, rest);
      const pair = [label, proposal.structures.length];
      for (let round = 0; round < objective.splitRounds; round++)
        shareOut(proposal, objective, rows, pair);
      yield proposal;
    }
  }
}

/** Gives each row to the one of two structures that explains it better, and re-fits both. */
function shareOut(
  labelling: Labelling,
  objective: Objective,
  rows: Int32Array,
  pair: number[],
): void {
  const [first, second] = pair.map((label) => labelling.structure(label));
  const sides = [
    rows.filter((row) => first.gains[row] >= second.gains[row]),
    rows.filter((row) => first.gains[row] < second.gains[row]),
  ];
  if (sides.some(({ length }) => length < minSize(labelling.problem))) return;
  pair.forEach((label, side) => {
    const structure = labelling.structure(label);
    labelling.assign(sides[side], label);
    labelling.replace(
      label,
      fitStructure(labelling.problem, objective, sides[side], structure) ?? structure,
    );
  });
}

function beyondCentre(points: PointSet, rows: Int32Array, axis: number): Int32Array {
  const centre = centreOf(points, rows)[axis];
  return rows.filter((row) => points.coordinates[row * points.dimension + axis] > centre);
}
