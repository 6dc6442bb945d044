import { logPriors } from "../energy/energy.ts";
import type { Labelling } from "../energy/labelling.ts";
import type { Objective } from "../energy/objective.ts";

/** Sweeps between re-fits. Each moves a border by about one ring of neighbours. */
const SWEEPS = 4;

/** Iterated conditional modes: gives each waiting row its best label, given its neighbours' labels. */
export function relabel(
  labelling: Labelling,
  objective: Objective,
  priors = logPriors(labelling, objective),
): void {
  labelling.problem.field.relabel(labelling, priors, objective, SWEEPS);
}
