import type { Model } from "../geometry/model.ts";
import type { ScaledModel } from "../geometry/robust-fit.ts";
import type { PointSet } from "../points.ts";
import type { ReportProgress } from "../progress.ts";
import type { Tuning } from "./default/tuning.ts";
import type { Locks } from "./locks.ts";
import type { FitResult } from "./result.ts";
import type { FitSettings } from "./settings.ts";
import type { FitTrace } from "./trace.ts";

/** A method gets distinct, normalised points in a canonical order, more than a minimal sample. */
export interface MethodInput {
  readonly points: PointSet;
  readonly model: Model;
  readonly settings: FitSettings;
  /** Null if no row is locked. */
  readonly locks: Locks | null;
  readonly onProgress: ReportProgress;
  /** Changes to the default method, for measuring what its stages contribute. */
  readonly ablation?: Partial<Tuning>;
}

export interface MethodStructure extends ScaledModel {
  /** The locked label that this structure stands for, or is a part of. */
  readonly lockedLabel?: number;
}

export interface MethodOutput {
  /** 0 for an outlier, and i + 1 for `structures[i]`. */
  readonly labels: Int32Array;
  readonly structures: readonly MethodStructure[];
  /** A method without doubts of its own gets them from the default method's likelihood. */
  readonly doubt?: Float64Array;
  readonly imposedLabels?: FitResult["imposedLabels"];
  /** The same fit, gone on with these rows as outliers. A method that has no energy cannot. */
  readonly excluding?: (rows: Int32Array) => MethodOutput;
  trace(): FitTrace;
}

export type Method = (input: MethodInput) => MethodOutput;
