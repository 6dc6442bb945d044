import { refineLens } from "../../../../geometry/lens.ts";
import type { Labelling } from "../../energy/labelling.ts";
import { effectiveScale, type Objective } from "../../energy/objective.ts";
import { fitStructure } from "../../energy/structure.ts";
import { OWN } from "../../kinds.ts";
import { SAMPLE_ROWS, withLens } from "../../problem.ts";
import { uses } from "../../tuning.ts";
import { MAX_ROUNDS } from "../alternation.ts";
import type { MoveContext } from "./move.ts";

/**
 * Re-fits the radial distortion. Each structure shows it, even if it has split a wall into pieces.
 */
export function* undistort({ labelling, objective, attempts }: MoveContext): Generator<Labelling> {
  if (!uses(objective, "lens")) return;
  if (!attempts.isNew(`undistort ${labelling.structures.length}`, labelling)) return;
  const proposal = withBetterLens(labelling, objective);
  if (proposal !== labelling) yield proposal;
}

/**
 * The same labels after each Gauss–Newton step on the distortion that is predicted to gain a label
 * cost.
 */
export function withBetterLens(start: Labelling, objective: Objective): Labelling {
  const { name } = start.problem.model;
  if (name !== "homography" && name !== "fundamental") return start;
  let labelling = start;
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const { problem, structures } = labelling;
    const evidence = structures.map(({ fits }, index) => ({
      matrix: fits[OWN].parameters,
      rows: start.rowsOf(index + 1, 2 * SAMPLE_ROWS),
      scale: effectiveScale(fits[OWN], objective),
    }));
    const { lens, gain } = refineLens(problem, name, evidence, objective.studentDof);
    if (!(gain > objective.labelCost)) break;
    labelling = labelling.clone(withLens(problem, lens));
    for (const [index, origin] of structures.entries()) {
      const { rows } = evidence[index];
      const structure = fitStructure(labelling.problem, objective, rows, origin, { steps: 2 });
      if (!structure) return start;
      labelling.replace(index + 1, structure);
    }
  }
  return labelling;
}
