import { firstRows } from "../../points.ts";
import { Random } from "../../random.ts";
import { matchLocks } from "../locks.ts";
import type { MethodInput, MethodOutput } from "../method.ts";
import { partitionHypergraph } from "../spectral/partition.ts";
import type { FitTrace, TracedPartition } from "../trace.ts";
import { listOf } from "../vertex-set.ts";
import { fuseDuplicates } from "./duplicates.ts";
import { expandHyperedges, inlierFinder, weighHypotheses } from "./expansion.ts";
import type { Hyperedge, SubHypergraph, WeightedHypothesis } from "./hypergraph.ts";
import { INLIER_SCALES } from "./ikose.ts";
import { labelInliers, labelParts } from "./inliers.ts";
import { MODEL_SETTINGS } from "./model-settings.ts";
import { entropyThreshold } from "./pruning.ts";
import { representEveryPart, selectRepresentatives } from "./representatives.ts";
import { sampleHypotheses } from "./sampling.ts";

/** Bounds time and memory. A larger input lends this many points to the hypergraph; all are labelled. */
const MAX_VERTICES = 4_000;
/** K as a share of the points, unless it is given. */
const DEFAULT_RANK_SHARE = 0.1;

/**
 * Algorithm 2 of Xiao, Wang, Lai and Suter, "Hypergraph Modelling for Geometric Model Fitting"
 * (Pattern Recognition, 2016). docs/paper-method.md lists how its open points were read.
 */
export function fitByPaper({
  points,
  model,
  settings,
  locks,
  onProgress,
}: MethodInput): MethodOutput {
  const { seed, count } = settings;
  const defaults = MODEL_SETTINGS[model.name];
  const vertices = firstRows(points, MAX_VERTICES);
  const rankShare = settings.ikoseRank ? settings.ikoseRank / points.count : DEFAULT_RANK_SHARE;
  const rank = Math.max(1, Math.round(rankShare * vertices.count));

  onProgress({ stage: "Sampling hypotheses", fraction: 0 });
  const wanted = settings.hypotheses ?? defaults.hypotheses;
  const sampled = sampleHypotheses(vertices, model, wanted, new Random(seed));

  const hypotheses = weighHypotheses(vertices, model, sampled, rank, (share) =>
    onProgress({ stage: "Weighting hyperedges", fraction: 0.2 + 0.5 * share }),
  );

  onProgress({ stage: "Pruning the hypergraph", fraction: 0.7 });
  const threshold = entropyThreshold(hypotheses.map(({ weight }) => weight));
  const significant = hypotheses.filter(({ weight }) => weight > threshold);
  const hyperedges = expandHyperedges(vertices, model, significant, defaults.inlierScales);

  onProgress({ stage: "Partitioning the hypergraph", fraction: 0.75 });
  const partition = partitionHypergraph(points.count, hyperedges, {
    maxParts: settings.maxStructures,
    parts: count,
    costTolerance: defaults.costTolerance,
    seed,
  });

  onProgress({ stage: "Choosing representatives", fraction: 0.9 });
  const subHypergraphs = selectRepresentatives(hyperedges, partition);
  const retained =
    count === null
      ? fuseDuplicates(subHypergraphs, vertices.count)
      : representEveryPart(subHypergraphs, partition);

  // A hyperedge's vertices serve as inliers, unless it used a smaller threshold or a subset of the
  // points.
  const inliersOf =
    vertices.count === points.count && defaults.inlierScales === INLIER_SCALES
      ? (hyperedge: Hyperedge) => hyperedge.vertices
      : inlierFinder(points, model, INLIER_SCALES);
  const inliers = labelInliers(points, model, retained, defaults.inlierShare, inliersOf);
  const labels = defaults.labelsByPart ? labelParts(inliers, retained, partition.parts) : inliers;
  // The paper has no constraints, so locks only say which label each structure takes.
  const matching = locks && matchLocks(locks, labels, model.sampleSize);
  return {
    labels,
    structures: retained.map(({ representative }, index) => ({
      ...representative,
      lockedLabel: matching?.lockedLabelOf.get(index + 1),
    })),
    imposedLabels: matching?.missing,
    trace: () => traceOf({ hypotheses, threshold, hyperedges, partition, subHypergraphs }),
  };
}

interface Stages {
  readonly hypotheses: readonly WeightedHypothesis[];
  readonly threshold: number;
  readonly hyperedges: readonly Hyperedge[];
  readonly partition: TracedPartition;
  readonly subHypergraphs: readonly SubHypergraph[];
}

function traceOf(stages: Stages): FitTrace {
  const { hypotheses, threshold, hyperedges, partition, subHypergraphs } = stages;
  return {
    hypotheses: hypotheses.map(({ sample, parameters, scale, weight }) => ({
      sample: Array.from(sample),
      parameters: Array.from(parameters),
      scale,
      weight,
      kept: weight > threshold,
    })),
    pruningThreshold: threshold,
    hyperedges: hyperedges.map(({ parameters, scale, weight, vertices }) => ({
      parameters: Array.from(parameters),
      scale,
      weight,
      members: listOf(vertices),
    })),
    partition,
    representatives: subHypergraphs.map(({ representative }) => hyperedges.indexOf(representative)),
    steps: [],
    searches: [],
  };
}
