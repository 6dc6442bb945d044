import type { ModelName } from "../geometry/model-name.ts";
import { MODELS } from "../geometry/models.ts";
import { withPaperKernels } from "../kernels/paper-kernel.ts";
import { withResidualKernels } from "../kernels/residual-kernel.ts";
import type { PointSet } from "../points.ts";
import type { ReportProgress } from "../progress.ts";
import { canonicalise } from "./canonical-points.ts";
import { checkFitInput } from "./check-input.ts";
import { fitByHf } from "./default/fit-by-hf.ts";
import { canonicalLocks, type Locks } from "./locks.ts";
import type { Method, MethodInput, MethodOutput } from "./method.ts";
import { fitByPaper } from "./paper/fit-by-paper.ts";
import { reportResult, reportTrace } from "./report.ts";
import type { FitResult } from "./result.ts";
import type { FitSettings, MethodName } from "./settings.ts";
import { emptyTrace, type FitTrace } from "./trace.ts";
import { fitTracks } from "./tracks.ts";

const METHODS: Readonly<Record<MethodName, Method>> = {
  hf: (input) => (input.model.name === "motion" ? fitTracks(input) : fitByHf(input)),
  paper: (input) => withPaperKernels(() => fitByPaper(input)),
};

export interface FitOptions {
  readonly locks?: Locks;
  /** The inliers of a fit of objects that contradict their pose. The search goes on without them. */
  readonly contradictions?: (result: FitResult) => Int32Array;
  readonly onProgress?: ReportProgress;
  /** Changes to the default method, such as one of `ABLATIONS`. */
  readonly ablation?: MethodInput["ablation"];
}

/** Splits points into structures of one model, and outliers. */
export function fitStructures(
  points: PointSet,
  model: ModelName,
  settings: FitSettings,
  options: FitOptions = {},
): FitResult {
  return run(points, model, settings, options).result;
}

/** The same fit, with the intermediate results of its stages. */
export function explainFit(
  points: PointSet,
  model: ModelName,
  settings: FitSettings,
  onProgress?: ReportProgress,
): { result: FitResult; trace: FitTrace } {
  const { result, trace } = run(points, model, settings, { onProgress });
  return { result, trace: trace() };
}

function run(
  points: PointSet,
  name: ModelName,
  settings: FitSettings,
  { locks, contradictions, ablation, onProgress = () => undefined }: FitOptions,
): { result: FitResult; trace: () => FitTrace } {
  checkFitInput(points, name, settings);
  const model = MODELS[name];
  const canonical = canonicalise(points, settings.seed);
  const input = {
    points: canonical.points,
    model,
    settings,
    locks: locks?.locked.includes(1) ? canonicalLocks(locks, canonical) : null,
    onProgress,
    ablation,
  };
  const { count } = canonical.points;
  const method = METHODS[settings.method];
  return withResidualKernels(() => {
    const output = count > model.sampleSize ? method(input) : noStructure(count);
    const report = (it: MethodOutput): FitResult =>
      reportResult({ points, canonical, locks }, input, it);
    const result = report(output);
    const { excluding } = output;
    const contradicting =
      name === "fundamental" && excluding ? contradictions?.(result) : undefined;
    const rows = new Set(contradicting?.map((row) => canonical.rowOfInput[row]));
    return {
      result: excluding && rows.size > 0 ? report(excluding(Int32Array.from(rows))) : result,
      trace: () => reportTrace(output.trace(), model, canonical),
    };
  });
}

function noStructure(count: number): MethodOutput {
  const labels = new Int32Array(count);
  return { labels, structures: [], doubt: new Float64Array(count), trace: () => emptyTrace(count) };
}
