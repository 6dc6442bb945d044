import { median } from "../../geometry/order-statistics.ts";
import type { MethodInput, MethodOutput } from "../method.ts";
import { partitionHypergraph } from "../spectral/partition.ts";
import { expand } from "./expansion.ts";
import { drawHypotheses } from "./hypotheses.ts";
import { membersOf } from "../members.ts";
import { doubtOf } from "./doubt.ts";
import { emptyTrace } from "../trace.ts";
import { settle, type Costs } from "./labelling.ts";
import { improve } from "./moves.ts";
import { createProblem } from "./problem.ts";
import { pruneLocally } from "./pruning.ts";
import { refit, structureOf } from "./structure.ts";
import { TUNINGS } from "./tuning.ts";

export const debug: Record<string, unknown> = {};
export function fitByHf({ points, model, settings }: MethodInput): MethodOutput {
  const tuning = TUNINGS[model.name];
  const problem = createProblem(points, model, tuning, settings.seed);
  const drawn = drawHypotheses(problem, settings.hypotheses);
  const hyperedges = pruneLocally(problem, drawn).map((h) => expand(problem, h, tuning.refits));
  const scaleOf = (e: { limit: number }): number => Math.sqrt(e.limit) / tuning.bandScales;
  let noise = {
    tail: tuning.tail,
    scale: hyperedges.length ? median(hyperedges.slice(0, 9).map(scaleOf)) : 0,
  };
  const pool = hyperedges.map((e) =>
    structureOf(problem, noise, { parameters: e.parameters, scale: scaleOf(e) }),
  );
  let costs: Costs = { ...tuning, noise };
  const labels = new Int32Array(points.count);
  const structures = [];
  if (tuning.spectral && hyperedges.length) {
    const partition = partitionHypergraph(points.count, hyperedges, {
      maxParts: 12,
      seed: settings.seed,
    });
    const parts = membersOf(partition.parts, partition.partCount);
    for (let part = 1; part < parts.length; part++) {
      let best = -1,
        bestScore = 0;
      pool.forEach(({ gains }, i) => {
        let score = 0;
        for (const row of parts[part]) score += Math.max(0, gains[row] - 2);
        if (score > bestScore) {
          best = i;
          bestScore = score;
        }
      });
      if (best < 0) continue;
      const rows = parts[part].filter((row) => pool[best].gains[row] > 2);
      const s = refit(problem, noise, rows, pool[best], 2);
      if (!s) continue;
      structures.push(s);
      for (const row of rows) labels[row] = structures.length;
    }
  }
  let state = settle(problem, costs, { structures, labels }, 3, true);
  debug.first = state;
  for (let pass = 0; pass < 2; pass++) {
    if (state.structures.length) {
      const scales = [];
      for (const label of state.labels) if (label) scales.push(state.structures[label - 1].scale);
      noise = { ...noise, scale: median(scales) };
      costs = { ...costs, noise };
      state = settle(problem, costs, state, 2, true);
    }
    state = improve(problem, costs, state, pool);
  }
  Object.assign(debug, {
    problem,
    costs,
    state,
    drawn: drawn.hypotheses.length,
    edges: hyperedges.length,
  });
  const final = {
    ...costs,
    noise: { ...noise, tail: tuning.finalTail },
    smoothness: tuning.finalSmoothness,
    inlierCost: tuning.finalInlierCost,
    sizeCost: tuning.finalSizeCost,
  };
  state = settle(problem, final, { ...state, labels: state.labels.slice() }, 4, true);
  return {
    labels: state.labels,
    structures: state.structures,
    doubt: doubtOf(problem, final, state),
    trace: () => emptyTrace(points.count),
  };
}
