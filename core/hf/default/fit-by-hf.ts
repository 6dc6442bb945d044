import { PINHOLE } from "../../geometry/lens.ts";
import { fitRobustly, medianScale } from "../../geometry/robust-fit.ts";
import { firstRows, selectRows } from "../../points.ts";
import type { MethodInput, MethodOutput, MethodStructure } from "../method.ts";
import { doubtOf } from "./doubt.ts";
import type { Labelling } from "./energy/labelling.ts";
import { createProblem, OWN, SEARCH_ROWS, withLens } from "./problem.ts";
import { applyLocks, excludeRows } from "./search/apply-locks.ts";
import { candidatesOf } from "./search/candidates.ts";
import { reachCount } from "./search/count.ts";
import { settle } from "./search/descent.ts";
import { extendToAll } from "./search/extend.ts";
import { LocalSearch } from "./search/local-search.ts";
import { searchAndFuse } from "./search/searches.ts";
import { TUNINGS } from "./tuning.ts";

/**
 * The labels of least energy that the searches find, under a count and locks if they are given.
 *
 * @param count The number of structures before locks apply. Only that of the settings holds after.
 */
export function fitByHf(input: MethodInput, count = input.settings.count): MethodOutput {
  const { points, model, settings, locks, ablation } = input;
  const tuning = { ...TUNINGS[model.name], ...ablation };
  const sample = createProblem(firstRows(points, SEARCH_ROWS), model, tuning, settings.seed);
  const searched = searchAndFuse(sample, input);
  const { hyperedges, searches, trace } = searched;
  const objective = { ...searched.objective, fitRows: SEARCH_ROWS };
  const withCount = (from: Labelling, wanted: number | null): Labelling =>
    wanted === null || from.labelCount === wanted
      ? from
      : reachCount(from, objective, candidatesOf(from.problem, objective, hyperedges), wanted);

  input.onProgress({ stage: "Refining the labels", fraction: 0.9 });
  let { labelling } = searched;
  if (labelling.labels.length < points.count) {
    // A count is reached far sooner in the sample, if that holds enough structures.
    const isCounted = count !== null && labelling.labelCount >= count;
    if (isCounted) labelling = withCount(labelling, count);
    const whole = createProblem(points, model, tuning, settings.seed);
    labelling = extendToAll(labelling, withLens(whole, labelling.problem.lens), objective);
    // The sample has decided the large structures. Only small ones can still be missing.
    const moves = tuning.moves.filter((move) => move === "add");
    if (!isCounted) labelling = new LocalSearch(labelling, objective).complete(moves).labelling;
  } else if (Math.max(...labelling.sizes) > searched.objective.fitRows) {
    labelling.stale.fill(true);
    labelling = settle(labelling, objective);
  }
  labelling = withCount(labelling, count);
  const locked = locks && applyLocks(labelling, locks, objective);

  const outputOf = (found: Labelling): MethodOutput => {
    const structures = asObserved(found);
    return {
      labels: found.labels,
      structures,
      imposedLabels: locked?.imposedLabels,
      doubt: doubtOf(found, objective, structures, searches),
      excluding: (rows) => outputOf(excludeRows(found, rows, objective)),
      trace,
    };
  };
  return outputOf(locked ? withCount(locked.labelling, settings.count) : labelling);
}

/** Distortion only helps to find the labels. Reported models are fitted to the observed points. */
function asObserved(labelling: Labelling): MethodStructure[] {
  const { lens, model, observed } = labelling.problem;
  return labelling.structures.map(({ fits, lockedLabel }, index) => {
    const own = selectRows(observed, labelling.rowsOf(index + 1, SEARCH_ROWS));
    const { parameters } = (lens !== PINHOLE && fitRobustly(model, own)) || fits[OWN];
    const squared = new Float64Array(own.count);
    model.squaredResiduals(own, parameters, squared);
    const scale = own.count > 0 ? medianScale(model, own.dimension, squared) : fits[OWN].scale;
    return { parameters, scale, lockedLabel };
  });
}
