import { refineLens } from "../../../../geometry/lens.ts";
import type { Labelling } from "../../energy/labelling.ts";
import { effectiveScale, type Objective } from "../../energy/energy.ts";
import { fitStructure } from "../../energy/structure.ts";
import { OWN, SAMPLE_ROWS, withLens } from "../../problem.ts";
import { MAX_ROUNDS } from "../descent.ts";
import type { MoveContext } from "./move.ts";

/** Nats. Chance alone lets six more terms gain far less. */
const MIN_GAIN = 20;

/**
 * Re-fits the radial distortion. Each structure shows it, even if it has split a wall into pieces.
 */
export function* undistort({ labelling, objective, attempts }: MoveContext): Generator<Labelling> {
  if (!attempts.add(`undistort ${labelling.structures.length}`, labelling)) return;
  const proposal = withBetterLens(labelling, objective);
  if (proposal !== labelling) yield proposal;
}

/**
 * The same labels after each Gauss–Newton step on the distortion that is predicted to gain enough.
 */
export function withBetterLens(start: Labelling, objective: Objective): Labelling {
  if (!objective.lens) return start;
  let labelling = start;
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const { problem, structures } = labelling;
    const evidence = structures.map(({ fits }, index) => ({
      matrix: fits[OWN].parameters,
      rows: start.rowsOf(index + 1, 2 * SAMPLE_ROWS),
      scale: effectiveScale(fits[OWN].scale, objective),
    }));
    const { lens, gain } = refineLens(problem, objective.lens, evidence, objective.studentDof);
    if (!(gain > MIN_GAIN)) break;
    labelling = labelling.clone(withLens(problem, lens));
    for (const [index, origin] of structures.entries()) {
      const rows = start.rowsOf(index + 1);
      const structure = fitStructure(labelling.problem, objective, rows, origin, { steps: 2 });
      if (!structure) return start;
      labelling.replace(index + 1, structure);
    }
  }
  return labelling;
}
