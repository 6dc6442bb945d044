import { logPriors } from "./energy/energy.ts";
import { islands } from "./neighbour-graph.ts";
import { addVotes } from "./search/relabel.ts";
import { judgedScale, sceneScale } from "./energy/objective.ts";
export function doubtOfOutput(){}
export function doubtOf(labelling, objective, reported) {
  if ((globalThis as any).FEATS) feats(labelling, objective, reported);
  return new Float64Array(labelling.labels.length);
}
function feats(labelling, objective, reported) {
  const { structures, labels, problem, sizes } = labelling;
  const priors = logPriors(labelling, objective);
  const scores = new Float64Array(priors.length);
  const sq = reported.map((s) => { const o = new Float64Array(labels.length); problem.model.squaredResiduals(problem.observed, s.parameters, o); return o; });
  const psq = structures.map((s) => s.fits[1] && problem.kernel.measure(s.fits[1].parameters, problem.terms[1].model).slice());
  const iso = new Float64Array(labels.length);
  structures.forEach((_, i) => { const rows = labelling.rowsOf(i + 1); for (const is of islands(problem.graph, rows)) for (const r of is) iso[r] = Math.log(rows.length / is.length); });
  const sc = sceneScale(objective);
  const g = problem.graph, nn = problem.nearest;
  const F = Array.from(labels, (l: number, row) => {
    scores.set(priors); structures.forEach((s, i) => (scores[i + 1] += s.gains[row]));
    let o0 = 0; scores.forEach((s, k) => { if (k !== l) o0 += Math.exp(s - scores[l]); });
    addVotes(labelling, objective, row, scores);
    let o = 0, os = 0; scores.forEach((s, k) => { if (k !== l) o += Math.exp(s - scores[l]); if (k && k !== l) os += Math.exp(s - scores[l]); });
    let f = 0, t = 0, fs = 0; for (let e = g.starts[row]; e < g.starts[row + 1]; e++) { t += g.weights[e]; if (labels[g.ends[e]] !== l) { f += g.weights[e]; if (labels[g.ends[e]]) fs += g.weights[e]; } }
    let n16 = 0; for (let k = 0; k < nn.size; k++) n16 += +(labels[nn.rows[row * nn.size + k]] !== l) / nn.size;
    const s = l && structures[l - 1];
    return { inl: +(l > 0), odds: Math.max(-30, Math.log(o)), odds0: Math.max(-30, Math.log(o0)), oddsS: l ? Math.max(-15, Math.log(os)) : 0, res: l ? Math.log(1 + sq[l - 1][row] / judgedScale(s.fits[0], objective) ** 2) : 0,
      resA: l ? Math.log(1 + sq[l - 1][row] / 0.003 ** 2) : 0, par: l && psq[l - 1] ? Math.log(1 + psq[l - 1][row] / (s.fits[1].scale ** 2 + 25e-8)) : 0, loose: l ? Math.log(judgedScale(s.fits[0], objective) / sc) : 0,
      small: l ? Math.log((labels.length - sizes[0]) / sizes[l]) : 0, size: l ? Math.log(sizes[l]) : 0, iso: iso[row], crowdI: l ? problem.crowding[row] : 0, crowdO: l ? 0 : problem.crowding[row], foreign: f / t, foreignS: fs / t, n16, tie: Math.log(0.5 + t - f), outs: sizes[0] / labels.length, abs: l ? Math.log(judgedScale(s.fits[0], objective) * 1e3) : 0 };
  });
  (globalThis as any).FEATS = F;
}
