import { weigh, type Band } from "./hyperedge.ts";
import type { Problem } from "./problem.ts";
import { drawSample } from "./sampling.ts";

export interface Hypothesis extends Band {
  readonly sample: Int32Array;
}

export interface Drawn {
  readonly hypotheses: Hypothesis[];
  /** For each row, the index of the best hypothesis that holds it, or −1. */
  readonly bestOfRow: Int32Array;
}

export function drawHypotheses(problem: Problem, fixedCount: number | null): Drawn {
  const { points, model, tuning, kernel } = problem;
  const hypotheses: Hypothesis[] = [];
  const bestOfRow = new Int32Array(points.count).fill(-1);
  const bestMerit = new Float32Array(points.count);
  const sample = new Int32Array(model.sampleSize);
  const most = fixedCount ?? tuning.batch * tuning.maxBatches;
  let before = 0;
  for (let drawn = 0; drawn < most; drawn++) {
    if (fixedCount === null && drawn % tuning.batch === 0 && drawn > 0) {
      const now = bestMerit.reduce((sum, merit) => sum + merit, 0);
      if (now < before * 1.02) break;
      before = now;
    }
    if (!drawSample(problem, drawn % points.count, sample)) continue;
    for (const parameters of model.solveMinimal(points, sample)) {
      const band = weigh(problem, parameters);
      hypotheses.push({ ...band, sample: sample.slice() });
      if (band.weight < tuning.leastWeight) continue;
      const merit = band.density + Math.log(band.weight);
      const { squared } = kernel;
      for (let row = 0; row < points.count; row++) {
        if (squared[row] < band.limit && merit > bestMerit[row]) {
          bestMerit[row] = merit;
          bestOfRow[row] = hypotheses.length - 1;
        }
      }
    }
  }
  return { hypotheses, bestOfRow };
}
