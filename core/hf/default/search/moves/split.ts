import { centreOf, type PointSet } from "../../../../points.ts";
import type { Labelling } from "../../energy/labelling.ts";
import { AFRESH, fitStructure } from "../../energy/structure.ts";
import { islands } from "../../islands.ts";
import { leastSize } from "../../problem.ts";
import type { MoveContext } from "./move.ts";

/** Bounds the time. Smaller islands are strays. */
const CUT_ISLANDS = 3;

/**
 * Halves a structure along each axis, with fresh models. The descent bends a cut to the true border.
 * Where a cut must be made, the next largest islands are offered too, since it is cheapest in a gap.
 */
export function* split({
  labelling,
  objective,
  attempts,
  forced,
}: MoveContext): Generator<Labelling> {
  const { problem } = labelling;
  for (const label of labelling.bySize().reverse()) {
    if (!attempts.isNew("split", labelling, label)) continue;
    const rows = labelling.rowsOf(label);
    const halves = [0, 1].map((axis) => beyondCentre(problem.points, rows, axis));
    const apart = forced ? islands(problem.field, rows).slice(1, 1 + CUT_ISLANDS) : [];
    for (const half of [...apart, ...halves]) {
      if (half.length < leastSize(problem)) continue;
      const added = fitStructure(problem, objective, half, AFRESH);
      if (!added) continue;
      const proposal = labelling.clone();
      proposal.add(added, half);
      const start = { ...AFRESH, lockedLabel: labelling.structure(label).lockedLabel };
      const rest = fitStructure(problem, objective, proposal.rowsOf(label), start);
      if (!rest) continue;
      proposal.replace(label, rest);
      yield proposal;
    }
  }
}

function beyondCentre(points: PointSet, rows: Int32Array, axis: number): Int32Array {
  const centre = centreOf(points, rows)[axis];
  return rows.filter((row) => points.coordinates[row * points.dimension + axis] > centre);
}
