import { logPriors, type Objective } from "../energy/energy.ts";
import { Labelling } from "../energy/labelling.ts";
import { fitStructure } from "../energy/structure.ts";
import type { Problem } from "../problem.ts";
import { alternate, relabel, settle, withoutNeighbours } from "./descent.ts";
import { extendMargins } from "./margins.ts";

/** Carries the structures of a sample, which is the first rows of `problem`, over to all its rows. */
export function extendToAll(sample: Labelling, problem: Problem, objective: Objective): Labelling {
  const labelling = Labelling.allOutliers(problem);
  const [outlierPrior, ...structurePriors] = logPriors(sample, objective);
  const priors = [outlierPrior];
  sample.structures.forEach((origin, index) => {
    const rows = sample.rowsOf(index + 1);
    const size = (rows.length * labelling.labels.length) / sample.labels.length;
    const structure = fitStructure(problem, objective, rows, origin, { steps: 0, size });
    if (structure) priors[labelling.add(structure, rows)] = structurePriors[index];
  });
  // At first nearly every row is an outlier, so the neighbours and the label sizes are left out.
  labelling.rows.dirty.fill(1);
  relabel(labelling, withoutNeighbours(objective), priors);
  const settled = settle(alternate(labelling, objective), objective);
  extendMargins(sample, settled);
  return settled;
}
