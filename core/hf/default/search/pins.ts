import { rowsByLabel, sizesOf } from "../../members.ts";
import { UNPINNED } from "../../result.ts";
import { Labelling } from "../energy/labelling.ts";
import type { Objective } from "../energy/objective.ts";
import { fitStructure, robustOrigin } from "../energy/structure.ts";
import { alternate } from "./alternation.ts";

/**
 * Brings the user's labels into a free fit. A pinned label takes over the structure that holds half
 * of its rows; failing that, its rows start a structure of their own.
 */
export function applyPins(free: Labelling, pinned: Int32Array, objective: Objective): Labelling {
  const problem = { ...free.problem, pinned };
  const labelling = Labelling.allOutliers(problem);
  const pinOfLabel = new Map<number, number>();
  for (const [pin, rows] of [...rowsByLabel(pinned)].sort((a, b) => b[1].length - a[1].length)) {
    const held = sizesOf(
      rows.map((row) => free.labels[row]),
      free.structures.length,
    );
    const label = held.findIndex((count, label) => label > 0 && 2 * count >= rows.length);
    if (label > 0 && !pinOfLabel.has(label)) pinOfLabel.set(label, pin);
    else addPinned(labelling, objective, pin, rows);
  }
  free.structures.forEach(({ fits }, index) => {
    const pin = pinOfLabel.get(index + 1);
    const rows = free.rowsOf(index + 1).filter((row) => [UNPINNED, pin].includes(pinned[row]));
    const structure = fitStructure(problem, objective, rows, { fits, pin }, { steps: 0 });
    if (structure) labelling.add(structure, rows);
  });
  return alternate(labelling, objective, 3);
}

/** Adds the structure of rows that the user labelled, if they give a model. Some may be strays. */
export function addPinned(
  labelling: Labelling,
  objective: Objective,
  pin: number,
  rows: Int32Array,
): void {
  const { problem } = labelling;
  const structure = fitStructure(problem, objective, rows, { ...robustOrigin(problem, rows), pin });
  if (structure) labelling.add(structure, rows);
}
