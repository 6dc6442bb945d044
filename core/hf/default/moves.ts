import { logPriors, settle, type Costs, type Labelling, type Proposal } from "./labelling.ts";
import { islands } from "./neighbour-graph.ts";
import type { Problem } from "./problem.ts";
import { refit, type Structure } from "./structure.ts";

function without(state: Labelling, costs: Costs, index: number): Proposal {
  const structures = state.structures.filter((_, i) => i !== index);
  const labels = state.labels.map((label) => (label > index ? label - 1 : label));
  const priors = logPriors(
    costs,
    state.members.map((m) => m.length),
    labels.length,
  ).filter((_, i) => i !== index + 1);
  for (const row of state.members[index + 1]) {
    let best = priors[0];
    labels[row] = 0;
    for (let i = 0; i < structures.length; i++) {
      const score = structures[i].gains[row] + priors[i + 1];
      if (score > best) {
        best = score;
        labels[row] = i + 1;
      }
    }
  }
  return { structures, labels };
}

function currentScores(state: Labelling, costs: Costs): Float32Array {
  const priors = logPriors(
    costs,
    state.members.map((m) => m.length),
    state.labels.length,
  );
  const scores = new Float32Array(state.labels.length);
  state.labels.forEach(
    (label, row) =>
      (scores[row] = priors[label] + (label ? state.structures[label - 1].gains[row] : 0)),
  );
  return scores;
}

function* additions(
  problem: Problem,
  costs: Costs,
  state: Labelling,
  pool: Structure[],
  tried: Set<Structure>,
): Generator<Proposal> {
  const scores = currentScores(state, costs);
  const count = scores.length;
  const ranked = pool
    .filter((c) => !tried.has(c))
    .map((candidate) => {
      const { gains } = candidate;
      let size = 0;
      for (let row = 0; row < count; row++) if (gains[row] - 2 > scores[row]) size++;
      const prior = Math.log((size + 1) / count) - costs.inlierCost;
      let profit = 0;
      for (let row = 0; row < count; row++) profit += Math.max(0, gains[row] + prior - scores[row]);
      return { candidate, prior, profit };
    })
    .sort((a, b) => b.profit - a.profit);
  for (const { candidate, prior, profit } of ranked.slice(0, 5)) {
    if (profit < costs.structureCost * 0.5) return;
    tried.add(candidate);
    const label = state.structures.length + 1;
    const labels = state.labels.slice();
    const rows: number[] = [];
    for (let row = 0; row < count; row++)
      if (candidate.gains[row] + prior > scores[row]) {
        labels[row] = label;
        rows.push(row);
      }
    const added = refit(problem, costs.noise, rows, candidate, 2);
    if (added) yield { structures: [...state.structures, added], labels };
  }
}

function* merges(
  problem: Problem,
  costs: Costs,
  state: Labelling,
  fresh: (...s: Structure[]) => boolean,
): Generator<Proposal> {
  const { structures, members } = state;
  const options = [];
  for (let a = 0; a < structures.length; a++)
    for (let b = a + 1; b < structures.length; b++) {
      if (!fresh(structures[a], structures[b])) continue;
      const rows = new Int32Array(members[a + 1].length + members[b + 1].length);
      rows.set(members[a + 1]);
      rows.set(members[b + 1], members[a + 1].length);
      const merged = refit(problem, costs.noise, rows, null, 3);
      if (!merged) continue;
      let loss = 0;
      for (const row of rows)
        loss += structures[state.labels[row] - 1].gains[row] - merged.gains[row];
      const small = Math.min(members[a + 1].length, members[b + 1].length);
      const slack =
        2 * costs.structureCost +
        small * (1 + costs.sizeCost * (1 + Math.log(rows.length / small)));
      if (loss < slack) options.push({ a, b, merged, excess: loss - slack });
    }
  for (const { a, b, merged } of options.sort((x, y) => x.excess - y.excess)) {
    yield {
      structures: structures.map((s, i) => (i === a ? merged : s)).filter((_, i) => i !== b),
      labels: state.labels.map((l) => (l === b + 1 ? a + 1 : l > b ? l - 1 : l)),
    };
  }
}

function* halves(problem: Problem, rows: Int32Array): Generator<number[]> {
  const { coordinates, dimension } = problem.points;
  if (problem.tuning.islandCost > 0) {
    const found = islands(problem.graph, rows, problem.tuning.islandEdge);
    for (const island of found.slice(1, 3))
      if (island.length >= problem.tuning.minSize) yield island;
  }
  for (let axis = 0; axis < 2; axis++) {
    let mean = 0;
    for (const row of rows) mean += coordinates[row * dimension + axis] / rows.length;
    yield Array.from(rows).filter((row) => coordinates[row * dimension + axis] > mean);
  }
}

function* splits(
  problem: Problem,
  costs: Costs,
  state: Labelling,
  index: number,
): Generator<Proposal> {
  const rows = state.members[index + 1];
  if (rows.length < 2 * problem.tuning.minSize) return;
  for (const half of halves(problem, rows)) {
    const labels = state.labels.slice();
    for (const row of half) labels[row] = state.structures.length + 1;
    const rest = rows.filter((row) => labels[row] === index + 1);
    const first = refit(problem, costs.noise, rest, null, 3);
    const second = refit(problem, costs.noise, half, null, 3);
    if (!first || !second) continue;
    yield {
      structures: [...state.structures.map((s, i) => (i === index ? first : s)), second],
      labels,
    };
  }
}

export const stats = { tried: 0, accepted: 0 };

export function improve(
  problem: Problem,
  costs: Costs,
  start: Labelling,
  pool: Structure[],
): Labelling {
  let state = start;
  const seen = new Set<string>();
  const tried = new Set<Structure>();
  const key = (s: Structure): string => {
    const rows = state.members[state.structures.indexOf(s) + 1];
    let hash = 0;
    for (const row of rows) hash = ((hash + Math.imul(row + 1, 0x9e3779b1)) ^ (row << 7)) | 0;
    return `${hash}`;
  };
  const fresh =
    (kind: string) =>
    (...of: Structure[]): boolean => {
      const name = kind + of.map(key).join();
      return !seen.has(name) && Boolean(seen.add(name));
    };
  function* proposals(): Generator<Proposal> {
    const now = state;
    const order = now.structures
      .map((_, i) => i)
      .sort((a, b) => now.members[a + 1].length - now.members[b + 1].length);
    yield* additions(problem, costs, now, pool, tried);
    for (const i of order) if (fresh("drop")(now.structures[i])) yield without(now, costs, i);
    yield* merges(problem, costs, now, () => true);
    for (const i of order)
      if (fresh("split")(now.structures[i])) yield* splits(problem, costs, now, i);
  }
  for (let step = 0; step < 100; step++) {
    let better: Labelling | null = null;
    for (const proposal of proposals()) {
      stats.tried++;
      const next = settle(problem, costs, proposal, 3);
      if (next.energy < state.energy - 1) {
        better = next;
        break;
      }
    }
    if (!better) break;
    stats.accepted++;
    state = settle(problem, costs, better, 2, true);
  }
  return state;
}
