import { Labelling } from "./labelling.ts";
import type { Objective } from "./objective.ts";
import type { Problem } from "./problem.ts";
import { relabel, settle } from "./settle.ts";
import { structureOf } from "./structure.ts";

/** Carries the structures of a sample, which is the first rows of `problem`, over to all its rows. */
export function extendToAll(sample: Labelling, problem: Problem, objective: Objective): Labelling {
  const labelling = Labelling.allOutliers(problem);
  sample.structures.forEach((structure, index) => {
    const rows = sample.rowsOf(index + 1);
    labelling.add(structureOf(problem, objective, structure, rows), rows);
  });
  // At first nearly every row is an outlier, so the neighbours have nothing to say.
  labelling.waiting.fill(1);
  relabel(labelling, { ...objective, smoothness: 0 });
  return settle(labelling, objective, 1);
}
