import type { PointSet } from "../../../points.ts";
import { islands } from "../neighbour-graph.ts";
import type { Problem } from "../problem.ts";
import { refit } from "../structure.ts";
import type { MoveContext, Proposal } from "./move.ts";

/** Re-fits from plain least squares to a robust model. */
const STEPS = 3;
/** Islands after the largest that are tried as structures of their own. */
const MOST_ISLANDS = 3;

/** Cuts a structure in two, along a gap in the neighbour graph or through its centre. */
export function* split({ labelling, objective, isNew }: MoveContext): Generator<Proposal> {
  const { problem } = labelling;
  for (const label of labelling.bySize().reverse()) {
    if (labelling.sizes[label] < 2 * problem.tuning.leastSize || !isNew("split", label)) continue;
    for (const piece of pieces(problem, labelling.rowsOf(label))) {
      const second = refit(problem, objective, piece, null, STEPS);
      if (!second) continue;
      const proposal = labelling.clone();
      proposal.add(second, piece);
      const rest = proposal.rowsOf(label);
      const first = refit(problem, objective, rest, null, STEPS - 1);
      const { pin } = labelling.structure(label);
      const kept =
        first && refit(problem, objective, rest, { ...first, pin });
      if (!kept) continue;
      proposal.replace(label, kept);
      yield { labelling: proposal };
    }
  }
}

function* pieces({ graph, points, tuning }: Problem, rows: Int32Array): Generator<Int32Array> {
  for (const island of islands(graph, rows, tuning.islandEdge).slice(1, 1 + MOST_ISLANDS)) {
    if (island.length >= tuning.leastSize) yield island;
  }
  yield beyondCentre(points, rows, 0);
  yield beyondCentre(points, rows, 1);
}

function beyondCentre(
  { coordinates, dimension }: PointSet,
  rows: Int32Array,
  axis: number,
): Int32Array {
  const centre =
    rows.reduce((sum, row) => sum + coordinates[row * dimension + axis], 0) / rows.length;
  return rows.filter((row) => coordinates[row * dimension + axis] > centre);
}
