import { PINHOLE } from "../../geometry/lens.ts";
import { fitRobustly, medianScale } from "../../geometry/robust-fit.ts";
import { median } from "../../order-statistics.ts";
import { firstRows, selectRows } from "../../points.ts";
import type { MethodInput, MethodOutput, MethodStructure } from "../method.ts";
import { partitionHypergraph } from "../spectral/partition.ts";
import type { TracedStep } from "../trace.ts";
import { vertexSetOf } from "../vertex-set.ts";
import { doubtOf } from "./doubt.ts";
import type { Labelling } from "./energy/labelling.ts";
import { searchObjective } from "./energy/objective.ts";
import { expand } from "./hypergraph/hyperedge.ts";
import { MAX_HYPEREDGES, prune } from "./hypergraph/pruning.ts";
import { drawHypotheses } from "./hypergraph/sampling.ts";
import { traceOf } from "./hypergraph/tracing.ts";
import { OWN } from "./kinds.ts";
import { createProblem, SEARCH_ROWS } from "./problem.ts";
import { candidatesOf } from "./search/candidates.ts";
import { refine } from "./search/refine.ts";
import { chooseRepresentatives, labelByRepresentatives } from "./search/representatives.ts";
import { TUNINGS, uses } from "./tuning.ts";

/**
 * Biased towards more parts: a merge repairs over-segmentation more reliably than `add` finds a
 * missed structure.
 */
const PARTITION = { maxParts: 12, costTolerance: 0.1, maxEigenvalue: 0.8 };

/**
 * The stages of the paper's Algorithm 2, and then a search for the labels of least energy.
 *
 * @param count The number of structures before locks apply. Only that of the settings holds after.
 */
export function fitByHf(input: MethodInput, count = input.settings.count): MethodOutput {
  const { model, settings, ablation, onProgress } = input;
  const searched = firstRows(input.points, SEARCH_ROWS);
  const tuning = { ...TUNINGS[model.name], ...ablation };
  const problem = createProblem(searched, model, tuning, settings.seed);

  onProgress({ stage: "Drawing hypotheses", fraction: 0.1 });
  const drawn = drawHypotheses(problem, settings.hypotheses);

  onProgress({ stage: "Pruning hyperedges", fraction: 0.35 });
  const survivors = prune(drawn, MAX_HYPEREDGES);
  const hyperedges = survivors.map(({ scored }) => expand(problem, scored));

  onProgress({ stage: "Partitioning the hypergraph", fraction: 0.5 });
  const asSets = hyperedges.map(({ members, weight }) => ({
    vertices: vertexSetOf(members, searched.count),
    weight,
  }));
  const partition = partitionHypergraph(searched.count, asSets, {
    ...PARTITION,
    parts: uses(tuning, "partition") ? null : 1,
    seed: settings.seed,
  });

  const scales = hyperedges.filter(({ kind }) => kind === model).map(({ scale }) => scale);
  const guess = searchObjective(problem, settings.detail, median([...scales, tuning.minScale]));
  const candidates = candidatesOf(problem, guess, hyperedges);
  const representatives = chooseRepresentatives(problem, partition, candidates);
  const start = labelByRepresentatives(problem, guess, representatives);

  onProgress({ stage: "Refining the labels", fraction: 0.6 });
  const steps: TracedStep[] = [{ move: "start", saving: 0, labels: start.labels.slice() }];
  const found = refine(input, { labelling: start, objective: guess, candidates }, count, steps);
  const structures = asObserved(found.labelling);
  const chosen = representatives.map(({ candidate }) => candidate.hyperedge);
  return {
    labels: found.labelling.labels,
    structures,
    imposedLabels: found.imposedLabels,
    doubt: doubtOf(found.labelling, found.objective, structures),
    trace: () =>
      traceOf({ drawn, survivors, hyperedges, partition, representatives: chosen, steps }),
  };
}

/**
 * Distortion is estimated only to find the labels. Reported models are fitted to the observed
 * points.
 */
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
