/**
 * Locks correct a finished fit, and change no more of it than they call for. A new search under them
 * would also undo labels that the user saw and left alone, and raises the error more often.
 */
import { matchLocks, type Locks } from "../../locks.ts";
import { rowsByLabel } from "../../members.ts";
import { energyOf } from "../energy/energy.ts";
import { Labelling } from "../energy/labelling.ts";
import type { Objective } from "../energy/objective.ts";
import { fitStructure, robustStart } from "../energy/structure.ts";
import { SAMPLE_ROWS } from "../problem.ts";
import { alternate } from "./alternation.ts";
import { candidatesOf, TRIAL_ROWS } from "./candidates.ts";
import { hyperedgesAround, spread } from "./seeds.ts";

/** `imposedLabels` are the locked labels that the unconstrained fit `free` had no structure for. */
export function applyLocks(
  free: Labelling,
  locks: Locks,
  objective: Objective,
): { labelling: Labelling; imposedLabels: readonly number[] } {
  const problem = { ...free.problem, locks };
  const { lockedLabelOf, missing } = matchLocks(locks, free.labels, problem.model.sampleSize);
  const agrees = (label: number, row: number): boolean =>
    !locks.locked[row] || locks.labels[row] === (label && lockedLabelOf.get(label));

  let labelling = Labelling.allOutliers(problem);
  free.structures.forEach(({ fits }, index) => {
    const label = index + 1;
    const rows = free.rowsOf(label).filter((row) => agrees(label, row));
    const origin = { fits, lockedLabel: lockedLabelOf.get(label) };
    const structure =
      rows.length > 0 && fitStructure(problem, objective, rows, origin, { steps: 0 });
    if (structure) labelling.add(structure, rows);
  });
  const current = rowsByLabel(locks.labels);
  for (const label of missing) {
    labelling = withStructure(labelling, objective, label, current.get(label) ?? new Int32Array());
  }
  // One round carries a correction to its neighbours. More would let the models drift.
  if (!free.labels.every(agrees)) alternate(labelling, objective, 1);
  return { labelling, imposedLabels: missing };
}

/**
 * Grows the structure of a locked label from its current rows. If they are few, the hyperedges around
 * them are tried as well, and the labelling of least energy wins.
 */
function withStructure(
  labelling: Labelling,
  final: Objective,
  lockedLabel: number,
  rows: Int32Array,
): Labelling {
  const { problem } = labelling;
  // The user has said that it exists, so no label cost may favour a larger one.
  const objective = { ...final, refitRows: SAMPLE_ROWS, labelCost: 0 };
  const around = rows.length < TRIAL_ROWS ? hyperedgesAround(problem, rows) : [];
  const starts = [
    { fits: robustStart(problem, rows).fits, members: rows },
    ...candidatesOf(problem, objective, around).map(({ fits, hyperedge }) => ({
      fits,
      members: Int32Array.from(new Set([...rows, ...hyperedge.members])).sort(),
    })),
  ];
  // A copy of another structure's model would win all of its rows, and so move the label there.
  const own = new Set(rows);
  const others = labelling.structures.map((_, index) =>
    labelling.rowsOf(index + 1, SAMPLE_ROWS).filter((row) => !own.has(row)),
  );
  const takesOver = ({ labels, structures }: Labelling): boolean => {
    const label = 1 + structures.findIndex((structure) => structure.lockedLabel === lockedLabel);
    return others.some(
      (theirs) => 2 * theirs.filter((row) => labels[row] === label).length > theirs.length,
    );
  };
  let best = labelling;
  let lowest = Infinity;
  for (const { fits, members } of starts) {
    const seeded = fitStructure(problem, objective, members, { fits, lockedLabel }, { steps: 2 });
    if (!seeded) continue;
    const started = labelling.clone();
    started.add(seeded, members);
    for (const grown of [alternate(started.clone(), objective, 3), spread(started, objective)]) {
      const energy = energyOf(grown, objective);
      if (energy < lowest && !takesOver(grown)) [best, lowest] = [grown, energy];
    }
  }
  return best;
}
