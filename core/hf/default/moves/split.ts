import { centreOf, type PointSet } from "../../../points.ts";
import type { Problem } from "../problem.ts";
import { fitAfresh, structureOf } from "../structure.ts";
import { bond } from "./bond.ts";
import { largerIslands } from "./islands.ts";
import type { MoveContext, Proposal } from "./move.ts";

/** Cuts through the centre, at even angles. Settling bends a cut to the true border. */
const CUTS = 2;

/** Cuts a structure in two, along a gap in the neighbour graph or through its centre. */
export function* split({ labelling, objective, attempts }: MoveContext): Generator<Proposal> {
  const { problem } = labelling;
  for (const label of labelling.bySize().reverse()) {
    if (
      labelling.sizes[label] < 2 * problem.tuning.leastSize ||
      !attempts.isNew(attempts.keyOf("split", labelling, label))
    )
      continue;
    for (const piece of pieces(problem, labelling.rowsOf(label))) {
      const second = fitAfresh(problem, objective, piece);
      if (!second) continue;
      const proposal = labelling.clone();
      const added = proposal.add(second, piece);
      const rest = proposal.rowsOf(label);
      const first = fitAfresh(problem, objective, rest);
      const { pin } = labelling.structure(label);
      const kept =
        first && pin !== undefined
          ? structureOf(problem, objective, { ...first, pin }, rest)
          : first;
      if (!kept) continue;
      proposal.replace(label, kept);
      yield { labelling: proposal, allowance: -bond(proposal, objective, label, added) };
    }
  }
}

function* pieces(problem: Problem, rows: Int32Array): Generator<Int32Array> {
  yield* largerIslands(problem, rows).slice(1);
  for (let cut = 0; cut < CUTS; cut++) {
    yield beyondCentre(problem.points, rows, (Math.PI * cut) / CUTS);
  }
}

/** The rows on one side of a line through their centre in the first view. */
function beyondCentre(points: PointSet, rows: Int32Array, angle: number): Int32Array {
  const { coordinates, dimension } = points;
  const [x, y] = centreOf(points, rows);
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return rows.filter(
    (row) =>
      cos * (coordinates[row * dimension] - x) + sin * (coordinates[row * dimension + 1] - y) > 0,
  );
}
