import { refineLens } from "../../../../geometry/lens.ts";
import type { Labelling } from "../../energy/labelling.ts";
import { judgedScale, type Objective } from "../../energy/objective.ts";
import { fitStructure } from "../../energy/structure.ts";
import { OWN } from "../../kinds.ts";
import { SAMPLE_ROWS, throughLens } from "../../problem.ts";
import { uses } from "../../tuning.ts";
import { MOST_ROUNDS } from "../alternation.ts";
import type { MoveContext } from "./move.ts";

/** Re-fits the lens. Each structure shows the distortion by itself, even if that cut a wall in pieces. */
export function* undistort({ labelling, objective, attempts }: MoveContext): Generator<Labelling> {
  if (!uses(objective, "lens")) return;
  if (!attempts.isNew(`undistort ${labelling.structures.length}`, labelling)) return;
  const proposal = withBetterLens(labelling, objective);
  if (proposal !== labelling) yield proposal;
}

/** The same labels after each Gauss–Newton step on the lens that promises the price of a structure. */
export function withBetterLens(start: Labelling, objective: Objective): Labelling {
  const { name } = start.problem.model;
  if (name !== "homography" && name !== "fundamental") return start;
  let labelling = start;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const { problem, structures } = labelling;
    const evidence = structures.map(({ fits }, index) => ({
      matrix: fits[OWN].parameters,
      rows: start.rowsOf(index + 1, 2 * SAMPLE_ROWS),
      scale: judgedScale(fits[OWN], objective),
    }));
    const { lens, gain } = refineLens(problem, name, evidence, objective.tail);
    if (!(gain > objective.labelCost)) break;
    labelling = labelling.clone(throughLens(problem, lens));
    for (const [index, origin] of structures.entries()) {
      const { rows } = evidence[index];
      const structure = fitStructure(labelling.problem, objective, rows, origin, { steps: 2 });
      if (!structure) return start;
      labelling.replace(index + 1, structure);
    }
  }
  return labelling;
}
