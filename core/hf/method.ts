import type { Model } from "../geometry/model.ts";
import type { ScaledModel } from "../geometry/robust-fit.ts";
import type { PointSet } from "../points.ts";
import type { ReportProgress } from "../progress.ts";
import type { Tuning } from "./default/tuning.ts";
import type { FitSettings } from "./settings.ts";
import type { FitTrace } from "./trace.ts";

/** A method gets distinct, normalised points in a canonical order, more than a minimal sample. */
export interface MethodInput {
  readonly points: PointSet;
  readonly model: Model;
  readonly settings: FitSettings;
  /** For each row, the label that it must get, or `UNPINNED`. Null if no row is pinned. */
  readonly pinned: Int32Array | null;
  readonly onProgress: ReportProgress;
  /** Changes to the default method, for measuring what its stages contribute. */
  readonly ablation?: Partial<Tuning>;
}

export interface MethodStructure extends ScaledModel {
  /** The pinned label that this structure stands for, if the method matched it to one. */
  readonly pin?: number;
}

export interface MethodOutput {
  /** 0 for an outlier, and i + 1 for `structures[i]`. */
  readonly labels: Int32Array;
  readonly structures: readonly MethodStructure[];
  /** A method without doubts of its own gets them from the default method's likelihood. */
  readonly doubt?: Float64Array;
  trace(): FitTrace;
}

export type Method = (input: MethodInput) => MethodOutput;
