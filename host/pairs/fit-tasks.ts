import { explainFit, fitStructures } from "../../core/hf/fit.ts";
import { growStructure } from "../../core/hf/grow.ts";
import type { ReportProgress } from "../../core/progress.ts";
import type { Jobs } from "../api/contract.ts";

export function fit(
  { points, model, settings, pinned }: Jobs["fit"]["input"],
  onProgress: ReportProgress,
): Jobs["fit"]["output"] {
  const start = performance.now();
  const result = fitStructures(points, model, settings, { pinned, onProgress });
  return { ...result, fitMs: performance.now() - start };
}

export function explain({
  points,
  model,
  settings,
}: Jobs["explain"]["input"]): Jobs["explain"]["output"] {
  return explainFit(points, model, settings);
}

export function grow(input: Jobs["grow"]["input"]): Jobs["grow"]["output"] {
  return { rows: growStructure(input) };
}
