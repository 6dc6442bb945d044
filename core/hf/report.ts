import type { ModelName } from "../geometry/model-name.ts";
import { pointsToRows, type PointSet } from "../points.ts";
import type { FitResult, FittedStructure } from "./result.ts";
import type { FitSettings } from "./settings.ts";

/** A fit as plain JSON: what the library returns and `pairfit fit --json` prints. */
export interface FitReport {
  readonly model: ModelName;
  /** Why that model, as a sentence, if `auto` was asked for. */
  readonly modelReason?: string;
  /** In the order of the input, repeats included. */
  readonly points: number[][];
  /** 0 is an outlier; structures count from 1 by falling size. */
  readonly labels: number[];
  /** How likely each label is to be wrong, from 0 to 1. */
  readonly doubt: number[];
  readonly structures: readonly FittedStructure[];
  readonly settings: FitSettings;
  /** `fitMs` covers everything from points to labels. */
  readonly timing: { readonly matchMs: number; readonly fitMs: number };
}

export function toReport(
  points: PointSet,
  result: FitResult,
  timing: FitReport["timing"],
): FitReport {
  return {
    model: result.model,
    ...(result.modelReason !== undefined && { modelReason: result.modelReason }),
    points: pointsToRows(points),
    labels: Array.from(result.labels),
    doubt: Array.from(result.doubt),
    structures: result.structures,
    settings: result.settings,
    timing,
  };
}
