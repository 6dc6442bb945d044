import { chooseModel as chooseByLabels } from "../../core/formats/choose-model.ts";
import type { ModelName } from "../../core/geometry/model-name.ts";
import { explainFit } from "../../core/hf/fit.ts";
import { growStructure } from "../../core/hf/grow.ts";
import type { FitResult } from "../../core/hf/result.ts";
import type { FitTrace } from "../../core/hf/trace.ts";
import { contradictingRows } from "../../core/motion/contradictions.ts";
import type { PointSet } from "../../core/points.ts";
import type { ReportProgress } from "../../core/progress.ts";
import { fitAsRequested, type ModelChoice } from "../../core/hf/auto-model.ts";
import type { FitRequest, TimedFit } from "../../core/pipeline/operations.ts";

export function fit(
  { points, model, settings, locks, cameras }: FitRequest,
  onProgress: ReportProgress,
): TimedFit {
  const start = performance.now();
  const contradictions =
    cameras && ((found: FitResult): Int32Array => contradictingRows(points, found, cameras));
  const result = fitAsRequested(points, model, settings, { locks, onProgress, contradictions });
  return { ...result, fitMs: performance.now() - start };
}

export function chooseModel(input: { points: PointSet; labels: Int32Array }): ModelChoice {
  return chooseByLabels(input.points, input.labels);
}

export function explain(
  input: FitRequest & { model: ModelName },
  onProgress: ReportProgress,
): { result: FitResult; trace: FitTrace } {
  return explainFit(input.points, input.model, input.settings, onProgress);
}

export function grow(input: Parameters<typeof growStructure>[0]): { rows: Int32Array } {
  return { rows: growStructure(input) };
}
