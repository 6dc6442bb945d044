import { logPriors } from "../energy/energy.ts";
import type { Labelling } from "../energy/labelling.ts";
import type { Objective } from "../energy/objective.ts";

/** Sweeps between re-fits. Each moves a border by about one ring of neighbours. */
const SWEEPS = 4;

/** Iterated conditional modes: gives each waiting row its best label, given its neighbours' labels. */
export function relabel(
  labelling: Labelling,
  objective: Objective,
  priors = logPriors(labelling, objective),
): void {
  const { labels, waiting, pulls, rivals } = labelling;
  const gains = labelling.structures.map((structure) => structure.gains);
  const scores = new Float64Array(priors.length);
  for (let sweep = 0, moved = true; sweep < SWEEPS && moved; sweep++) {
    moved = false;
    for (let row = 0; row < labels.length; row++) {
      if (!waiting[row]) continue;
      waiting[row] = 0;
      const own = labels[row];
      scores[0] = priors[0];
      let runnerUp = own === 0 ? -Infinity : priors[0];
      for (let label = 1; label < scores.length; label++) {
        const score = (scores[label] = gains[label - 1][row] + priors[label]);
        if (label !== own && score > runnerUp) runnerUp = score;
      }
      // Most rows would keep their label even if all neighbours of other labels voted as one.
      const threat = objective.smoothness * pulls[row] + (own && objective.exclusion * rivals[row]);
      if (scores[own] > runnerUp + threat) continue;

      addVotes(labelling, objective, row, scores);
      let best = own;
      for (let label = 0; label < scores.length; label++) {
        if (scores[label] > scores[best]) best = label;
      }
      if (best === own) continue;
      labelling.assign(row, best);
      moved = true;
    }
  }
}

/** Adds to each label's score what the row's neighbours say for it. */
export function addVotes(
  { labels, problem: { graph, viewGraphs } }: Labelling,
  { smoothness, exclusion }: Objective,
  row: number,
  scores: Float64Array,
): void {
  for (let edge = graph.starts[row]; edge < graph.starts[row + 1]; edge++) {
    scores[labels[graph.ends[edge]]] += smoothness * graph.weights[edge];
  }
  for (const { starts, ends, weights } of viewGraphs) {
    for (let edge = starts[row]; edge < starts[row + 1]; edge++) {
      const label = labels[ends[edge]];
      if (label === 0) continue;
      // A structure's neighbour counts against every other structure, but not against being wrong.
      scores[label] += exclusion * weights[edge];
      scores[0] += exclusion * weights[edge];
    }
  }
}
