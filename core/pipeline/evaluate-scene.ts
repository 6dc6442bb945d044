import type { ModelName } from "../geometry/model-name.ts";
import { median } from "../order-statistics.ts";
import { fitAsRequested } from "../hf/auto-model.ts";
import { fitStructures } from "../hf/fit.ts";
import type { FitResult } from "../hf/result.ts";
import type { FitSettings } from "../hf/settings.ts";
import type { PointSet } from "../points.ts";
import { structureLabels } from "../match-structures.ts";
import { compareLabels } from "../project/compare-labels.ts";

export interface LabelledScene {
  readonly name: string;
  readonly model: ModelName;
  readonly points: PointSet;
  /** The true labels; −1 where one is not known. */
  readonly labels: Int32Array;
}

export interface EvaluationOptions {
  /** Fits with the seeds 0 … runs − 1. */
  readonly runs: number;
  /** Tells the fit the true number of structures. It learns nothing else of the labels. */
  readonly knownCount?: boolean;
  /** Has each fit choose its model, without the labels, in place of the scene's. */
  readonly auto?: boolean;
  readonly onRun?: (result: FitResult) => void;
}

export interface SceneScore {
  readonly name: string;
  /** The mean over the runs. */
  readonly errorPercent: number;
  /** The median number of structures. */
  readonly found: number;
  readonly expected: number;
  /** The median time from points to labels. */
  readonly fitMs: number;
  /** With `auto`: the model that the first run chose, and why. */
  readonly model?: ModelName;
  readonly modelReason?: string;
}

export function evaluateScene(
  { name, model, points, labels }: LabelledScene,
  settings: FitSettings,
  { runs, knownCount, auto, onRun }: EvaluationOptions,
): SceneScore {
  const expected = structureLabels(labels).length;
  const count = knownCount && expected > 0 ? expected : settings.count;
  const scores = Array.from({ length: runs }, (_, seed) => {
    const start = performance.now();
    const chosen = { ...settings, count, seed };
    const result = auto
      ? fitAsRequested(points, "auto", chosen)
      : fitStructures(points, model, chosen);
    const fitMs = performance.now() - start;
    onRun?.(result);
    const { errorPercent } = compareLabels(result.labels, labels);
    const choice = { model: result.model, modelReason: result.modelReason };
    return { errorPercent, found: result.structures.length, fitMs, choice };
  });
  return {
    name,
    errorPercent: meanError(scores),
    found: median(scores.map(({ found }) => found)),
    expected,
    fitMs: median(scores.map(({ fitMs }) => fitMs)),
    ...(auto && scores[0].choice),
  };
}

export function meanError(scores: readonly { readonly errorPercent: number }[]): number {
  return scores.reduce((sum, { errorPercent }) => sum + errorPercent, 0) / scores.length;
}
