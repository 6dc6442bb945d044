/**
 * Locks constrain the energy: a locked row can have no other label. The search goes on under them from
 * the free minimum. One from scratch would also undo labels that the user saw and left alone.
 */
import { matchLocks, type Locks } from "../../locks.ts";
import { rowsByLabel } from "../../members.ts";
import { energyOf, type Objective } from "../energy/energy.ts";
import type { Labelling } from "../energy/labelling.ts";
import { fitStructure, robustStart, underLocks } from "../energy/structure.ts";
import { SAMPLE_ROWS } from "../problem.ts";
import { alternate, relabelAndPrune, settle } from "./descent.ts";
import { candidatesOf, TRIAL_ROWS } from "./candidates.ts";
import { LocalSearch } from "./local-search.ts";
import { hyperedgesAround, spread } from "./seeds.ts";

/** The share of another structure's rows that the structure of a new locked label may take. */
const MAX_TAKEN = 1 / 3;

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

  let labelling = free.clone(problem);
  free.structures.forEach((structure, index) => {
    const lockedLabel = lockedLabelOf.get(index + 1);
    labelling.structures[index] = underLocks({ ...structure, lockedLabel }, locks);
  });
  const corrected = free.labels
    .map((_, row) => row)
    .filter((row) => !agrees(free.labels[row], row));
  const targets = corrected.map((row) => {
    const gains = [0, ...labelling.structures.map(({ gains }) => gains[row])];
    return gains.indexOf(Math.max(...gains));
  });
  for (const label of new Set(targets)) {
    labelling.assign(
      corrected.filter((_, at) => targets[at] === label),
      label,
    );
  }
  labelling.rows.dirty.fill(0);
  relabelAndPrune(labelling, objective);
  const current = rowsByLabel(locks.labels);
  for (const label of missing) {
    labelling = withStructure(labelling, objective, label, current.get(label) ?? new Int32Array());
  }
  // Locks that the free minimum satisfies leave it the minimum, and a new structure has had its descent.
  if (corrected.length > 0 && missing.length === 0) {
    // A move that adds or joins structures could carry a locked label off to other rows.
    labelling = new LocalSearch(settle(labelling, objective), objective).improve([
      "reassign",
    ]).labelling;
  }
  return { labelling, imposedLabels: missing };
}

/** The descent goes on with these rows, and the outliers so far, held at 0. Locked rows stay. */
export function excludeRows(before: Labelling, rows: Int32Array, objective: Objective): Labelling {
  const { count } = before.problem.points;
  const given = before.problem.locks;
  const locks = {
    labels: given?.labels.slice() ?? new Int32Array(count),
    locked: given?.locked.slice() ?? new Uint8Array(count),
  };
  const excluded = rows.filter((row) => !locks.locked[row]);
  for (const row of [...excluded, ...before.rowsOf(0).filter((row) => !locks.locked[row])]) {
    locks.labels[row] = 0;
    locks.locked[row] = 1;
  }
  const labelling = before.clone({ ...before.problem, locks });
  labelling.assign(excluded, 0);
  return settle(alternate(labelling, objective), objective);
}

/**
 * Grows the structure of a locked label from its current rows. If they are few, the hyperedges around
 * them are tried as well, and the labelling of least energy wins.
 */
function withStructure(
  labelling: Labelling,
  objective: Objective,
  lockedLabel: number,
  rows: Int32Array,
): Labelling {
  const { problem } = labelling;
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
      (theirs) => theirs.filter((row) => labels[row] === label).length > MAX_TAKEN * theirs.length,
    );
  };
  let best = labelling;
  let lowest = Infinity;
  for (const { fits, members } of starts) {
    const start = { fits, lockedLabel, isImposed: true };
    const seeded = fitStructure(problem, objective, members, start, { steps: 2 });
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
