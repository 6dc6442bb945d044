import { chooseModel as chooseByLabels } from "../../core/formats/choose-model.ts";
import { fitAsRequested } from "../../core/hf/auto-model.ts";
import { explainFit } from "../../core/hf/fit.ts";
import { growStructure } from "../../core/hf/grow.ts";
import type { ReportProgress } from "../../core/progress.ts";
import type { Jobs } from "../api/contract.ts";

export function fit(
  { points, model, settings, pinned }: Jobs["fit"]["input"],
  onProgress: ReportProgress,
): Jobs["fit"]["output"] {
  const start = performance.now();
  const result = fitAsRequested(points, model, settings, { pinned, onProgress });
  return { ...result, fitMs: performance.now() - start };
}

export function chooseModel({
  points,
  labels,
}: Jobs["chooseModel"]["input"]): Jobs["chooseModel"]["output"] {
  return chooseByLabels(points, labels);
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
