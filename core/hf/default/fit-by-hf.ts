import { median } from "../../geometry/order-statistics.ts";
import { firstRows } from "../../points.ts";
import type { MethodInput, MethodOutput } from "../method.ts";
import { partitionHypergraph } from "../spectral/partition.ts";
import { giveUpDoubtful } from "./doubt.ts";
import { expand } from "./expansion.ts";
import { drawHypotheses } from "./hypotheses.ts";
import { withMeasuredScales } from "./noise.ts";
import { searchObjective } from "./objective.ts";
import { createProblem, SEARCH_ROWS } from "./problem.ts";
import { prune } from "./pruning.ts";
import { refine } from "./refine.ts";
import { chooseRepresentatives, labelByRepresentatives } from "./representatives.ts";
import { structureOf } from "./structure.ts";
import { traceOf } from "./tracing.ts";
import type { Tuning } from "./tuning.ts";
import { tuningFor } from "./tunings.ts";

/** The hyperedges of most rows, whose scales give the first guess at the scene's. */
const LEADING_HYPEREDGES = 9;
/** The partition takes the most parts whose alignment cost is this near the least. */
const COST_TOLERANCE = 0.1;
/** An eigenvector past this eigenvalue of the Laplacian cuts through structures, not between them. */
const LARGEST_EIGENVALUE = 0.8;

/** A fit with a smaller share of inliers may have missed what only a patient search finds. */
const FEW_INLIERS = 0.15;
/** The patient search knows less of what outliers look like, so it must find this many times more. */
const CLEARLY_MORE = 1.5;

/** The default method. Where it finds next to nothing it tries once more, slowly, assuming less. */
export function fitByHf(input: MethodInput): MethodOutput {
  const tuning = tuningFor(input);
  const quick = runStages(input, tuning);
  if (!tuning.patient || inlierShare(quick) >= FEW_INLIERS) return quick;
  input.onProgress({ stage: "Searching more widely", fraction: 0.8 });
  const patient = runStages(
    { ...input, onProgress: () => undefined },
    { ...tuning, ...tuning.patient },
  );
  return inlierShare(patient) > CLEARLY_MORE * inlierShare(quick) ? patient : quick;
}

function inlierShare({ labels }: MethodOutput): number {
  return labels.filter((label) => label > 0).length / labels.length;
}

/** The stages of the paper's Algorithm 2, and then a refinement. */
function runStages(input: MethodInput, tuning: Tuning): MethodOutput {
  const { model, settings, origin, onProgress } = input;
  const searched = firstRows(input.points, SEARCH_ROWS);
  const problem = createProblem(searched, model, tuning, settings.seed);

  onProgress({ stage: "Drawing hypotheses", fraction: 0.1 });
  const drawn = drawHypotheses(problem, settings.hypotheses);

  onProgress({ stage: "Pruning hyperedges", fraction: 0.35 });
  const survivors = prune(problem, drawn);
  const hyperedges = survivors.map(({ band }) => expand(problem, band));

  onProgress({ stage: "Partitioning the hypergraph", fraction: 0.5 });
  const partition = partitionHypergraph(searched.count, hyperedges, {
    maxParts: tuning.mostParts,
    costTolerance: COST_TOLERANCE,
    maxEigenvalue: LARGEST_EIGENVALUE,
    seed: settings.seed,
  });

  const scales = hyperedges.slice(0, LEADING_HYPEREDGES).map(({ scale }) => scale);
  const sceneScale = scales.length > 0 ? median(scales) : tuning.leastScale;
  const first = { ...searchObjective(tuning, searched.count, settings.detail, sceneScale), origin };
  const candidates = hyperedges.map((edge) => structureOf(problem, first, edge, edge.members));
  const representatives = chooseRepresentatives(partition, candidates);
  const start = labelByRepresentatives(problem, first, representatives, candidates);

  onProgress({ stage: "Refining the labels", fraction: 0.6 });
  const { labelling, objective } = refine(input, start, first, candidates);
  const doubt = giveUpDoubtful(labelling, objective);
  return {
    labels: labelling.labels,
    structures: withMeasuredScales(labelling),
    doubt,
    trace: () => traceOf({ drawn, survivors, hyperedges, partition, representatives }),
  };
}
