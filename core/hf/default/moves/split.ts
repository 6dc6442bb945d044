import { centreOf, type PointSet } from "../../../points.ts";
import { islands } from "../neighbour-graph.ts";
import type { Problem } from "../problem.ts";
import { refit } from "../structure.ts";
import { bond } from "./bond.ts";
import type { MoveContext, Proposal } from "./move.ts";

/** Re-fits from plain least squares to a robust model. */
const STEPS = 3;
/** Islands after the largest that are tried as structures of their own. */
const MOST_ISLANDS = 3;
/** Edges of less weight than this span a gap. */
const LEAST_ISLAND_EDGE = 0.3;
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
      const second = refit(problem, objective, piece, null, STEPS);
      if (!second) continue;
      const proposal = labelling.clone();
      const added = proposal.add(second, piece);
      const rest = proposal.rowsOf(label);
      const first = refit(problem, objective, rest, null, STEPS - 1);
      const { pin } = labelling.structure(label);
      const kept = first && refit(problem, objective, rest, { ...first, pin });
      if (!kept) continue;
      proposal.replace(label, kept);
      yield { labelling: proposal, allowance: -bond(proposal, objective, label, added) };
    }
  }
}

function* pieces({ graph, points, tuning }: Problem, rows: Int32Array): Generator<Int32Array> {
  for (const island of islands(graph, rows, LEAST_ISLAND_EDGE).slice(1, 1 + MOST_ISLANDS)) {
    if (island.length >= tuning.leastSize) yield island;
  }
  for (let cut = 0; cut < CUTS; cut++) {
    yield beyondCentre(points, rows, (Math.PI * cut) / CUTS);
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
