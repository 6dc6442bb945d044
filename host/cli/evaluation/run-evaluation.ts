import {
  evaluateScene,
  type EvaluationOptions,
  type LabelledScene,
  meanError,
  type SceneScore,
} from "../../../core/pipeline/evaluate-scene.ts";
import type { FitSettings } from "../../../core/hf/settings.ts";
import { InputError } from "../../../core/input-error.ts";
import { withProgressBar } from "../terminal.ts";

/** What `pairfit eval --json` prints. */
export interface Evaluation {
  readonly meanErrorPercent: number;
  readonly scenes: readonly SceneScore[];
}

/** One scene at a time on this thread, so that no fit slows another down. */
export function runEvaluation(
  scenes: readonly LabelledScene[],
  settings: FitSettings,
  options: EvaluationOptions,
  onFault: (error: InputError) => void,
): Promise<Evaluation> {
  return withProgressBar(async (onProgress) => {
    let runsDone = 0;
    const scores = scenes.flatMap((scene) => {
      const report = (): void =>
        onProgress({ stage: scene.name, fraction: runsDone / (scenes.length * options.runs) });
      report();
      const onRun = (): void => {
        runsDone++;
        report();
      };
      try {
        return evaluateScene(scene, settings, { ...options, onRun });
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        onFault(new InputError(`${scene.name}: ${error.message}`));
        return [];
      }
    });
    return { meanErrorPercent: meanError(scores), scenes: scores };
  });
}

export function describeEvaluation({ meanErrorPercent, scenes }: Evaluation): string {
  const rows = [
    ["Scene", "Error", "Found", "Expected", "Time", ...(scenes[0]?.model ? ["Model"] : [])],
    ...scenes.map(({ name, errorPercent, found, expected, fitMs, model }) => [
      name,
      `${errorPercent.toFixed(2)}%`,
      String(found),
      String(expected),
      `${fitMs.toFixed(0)} ms`,
      ...(model ? [model] : []),
    ]),
    ["Mean", `${meanErrorPercent.toFixed(2)}%`],
  ];
  const widths = rows[0].map((_, i) => Math.max(...rows.map((row) => row[i]?.length ?? 0)));
  const align = (cell: string, i: number): string =>
    i === 0 ? cell.padEnd(widths[i]) : cell.padStart(widths[i]);
  return rows.map((row) => row.map(align).join("  ")).join("\n");
}
