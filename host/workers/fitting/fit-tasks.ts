import { chooseModel as chooseByLabels } from "../../../core/formats/choose-model.ts";
import type { ModelName, ModelRequest } from "../../../core/geometry/model-name.ts";
import { fitAsRequested, type ModelChoice } from "../../../core/hf/auto-model.ts";
import { explainFit } from "../../../core/hf/fit.ts";
import { growStructure } from "../../../core/hf/grow.ts";
import type { Locks } from "../../../core/hf/locks.ts";
import type { FitResult } from "../../../core/hf/result.ts";
import type { FitSettings } from "../../../core/hf/settings.ts";
import type { FitTrace } from "../../../core/hf/trace.ts";
import type { PointSet } from "../../../core/points.ts";
import type { ReportProgress } from "../../../core/progress.ts";

interface FitRequest<Model> {
  readonly points: PointSet;
  readonly model: Model;
  readonly settings: FitSettings;
}

export function fit(
  { points, model, settings, locks }: FitRequest<ModelRequest> & { locks?: Locks },
  onProgress: ReportProgress,
): FitResult & { fitMs: number } {
  const start = performance.now();
  const result = fitAsRequested(points, model, settings, { locks, onProgress });
  return { ...result, fitMs: performance.now() - start };
}

export function chooseModel(input: { points: PointSet; labels: Int32Array }): ModelChoice {
  return chooseByLabels(input.points, input.labels);
}

export function explain(
  input: FitRequest<ModelName>,
  onProgress: ReportProgress,
): { result: FitResult; trace: FitTrace } {
  return explainFit(input.points, input.model, input.settings, onProgress);
}

export function grow(input: Parameters<typeof growStructure>[0]): { rows: Int32Array } {
  return { rows: growStructure(input) };
}
