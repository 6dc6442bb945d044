import type { ModelName } from "../geometry/model-name.ts";
import { median } from "../geometry/order-statistics.ts";
import { type FitOptions, fitStructures } from "../hf/fit.ts";
import type { FitResult } from "../hf/result.ts";
import type { FitSettings } from "../hf/settings.ts";
import type { PointSet } from "../points.ts";
import { compareLabels, structureLabels } from "./compare-labels.ts";

export interface LabelledScene {
  readonly name: string;
  readonly model: ModelName;
  readonly points: PointSet;
  /** The true labels; −1 where one is not known. */
  readonly labels: Int32Array;
}

export interface EvaluationOptions extends Pick<FitOptions, "ablation"> {
  /** Fits with the seeds 0 … runs − 1. */
  readonly runs: number;
  /** Tells the fit the true number of structures. It learns nothing else of the labels. */
  readonly knownCount?: boolean;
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
}

export function evaluateScene(
  { name, model, points, labels }: LabelledScene,
  settings: FitSettings,
  { runs, knownCount, ablation, onRun }: EvaluationOptions,
): SceneScore {
  const expected = structureLabels(labels).length;
  const count = knownCount && expected > 0 ? expected : settings.count;
  const scores = Array.from({ length: runs }, (_, seed) => {
    const start = performance.now();
    const result = fitStructures(points, model, { ...settings, count, seed }, { ablation });
    const fitMs = performance.now() - start;
    onRun?.(result);
    const { errorPercent } = compareLabels(result.labels, labels);
    return { errorPercent, found: result.structures.length, fitMs };
  });
  return {
    name,
    errorPercent: meanError(scores),
    found: median(scores.map(({ found }) => found)),
    expected,
    fitMs: median(scores.map(({ fitMs }) => fitMs)),
  };
}

export function meanError(scores: readonly { readonly errorPercent: number }[]): number {
  return scores.reduce((sum, { errorPercent }) => sum + errorPercent, 0) / scores.length;
}
