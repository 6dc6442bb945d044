/** Several searches of one energy, each from a hypergraph of its own, fused until they agree. */
import { pairLabels } from "../../../match-structures.ts";
import { median } from "../../../order-statistics.ts";
import type { MethodInput } from "../../method.ts";
import type { FitTrace, TracedSearch } from "../../trace.ts";
import {
  effectiveScale,
  energyOf,
  objectiveOf,
  type Objective,
  type Scene,
} from "../energy/energy.ts";
import { NEGLIGIBLE, type Labelling } from "../energy/labelling.ts";
import { guessedScene, measureScene } from "../energy/scene.ts";
import type { Hyperedge } from "../hypergraph/hyperedge.ts";
import { buildHypergraph, traceOf, type Hypergraph } from "../hypergraph/hypergraph.ts";
import type { Problem } from "../problem.ts";
import { WIDE_HYPEREDGES } from "../tuning.ts";
import { candidatesOf } from "./candidates.ts";
import { alternate, settle } from "./descent.ts";
import { fuse } from "./fusion.ts";
import { LocalSearch } from "./local-search.ts";
import { chooseRepresentatives, labelByRepresentatives } from "./representatives.ts";

/** Two searches agree if they differ on a smaller share of the rows. */
const AGREED_SHARE = 0.02;
/** A noise floor that changes by less than this factor decides no move differently. */
const SAME_FLOOR = 1.3;
/** The searches after the first are short, since each need only be better in some part. */
const LATER_EFFORT = 0.5;
const MAX_PILOT_PASSES = 3;

export interface Searched {
  readonly labelling: Labelling;
  readonly objective: Objective;
  /** Those of the first search, from which a given count takes its further structures. */
  readonly hyperedges: readonly Hyperedge[];
  readonly searches: readonly TracedSearch[];
  readonly trace: () => FitTrace;
}

export function searchAndFuse(problem: Problem, { settings, onProgress }: MethodInput): Searched {
  const { maxSearches } = problem.tuning;
  onProgress({ stage: "Drawing hypotheses", fraction: 0.1 });
  // The pieces of a wall would show too little noise and relief.
  const coarse = { ...problem.tuning, volumePenalty: WIDE_HYPEREDGES };
  const first = buildHypergraph({ ...problem, tuning: coarse }, settings.hypotheses);
  onProgress({ stage: "Measuring the noise", fraction: 0.25 });
  const pilot = searchAsPilot(problem, first, settings.detail);
  const { objective } = pilot;

  let { labelling } = pilot;
  const { energy, labels } = pilot.steps[pilot.steps.length - 1];
  const whole = { parts: new Int32Array(labels.length), exchanged: 0 };
  const searches: TracedSearch[] = [{ energy, labels, fused: { energy, labels, ...whole } }];
  let shown = { hypergraph: first, representatives: [] as Hyperedge[], search: pilot };
  while (searches.length < maxSearches && !isSettled(searches)) {
    onProgress({ stage: "Fusing searches", fraction: 0.4 + (0.5 * searches.length) / maxSearches });
    // A lens is hard to find, and a false one hard to leave, so every other search starts with it.
    const start = searches.length % 2 === 1 ? labelling.problem : problem;
    const hypergraph = buildHypergraph(start, settings.hypotheses, LATER_EFFORT);
    const { search, representatives } = startSearch(start, objective, hypergraph);
    const found = search.improve().complete().labelling;
    if (searches.length === 1) shown = { hypergraph, representatives, search };

    const { labelling: fused, ...partition } = fuse(labelling, found, objective);
    labelling = fused;
    searches.push({
      energy: energyOf(found, objective),
      labels: found.labels,
      fused: { energy: energyOf(fused, objective), labels: fused.labels, ...partition },
    });
  }
  return {
    labelling,
    objective,
    hyperedges: first.hyperedges,
    searches,
    trace: () => ({
      ...traceOf(shown.hypergraph, shown.representatives),
      steps: shown.search.steps,
      searches,
    }),
  };
}

/** Whether the last search agreed with those before it, or the last two gained next to nothing. */
function isSettled(searches: readonly TracedSearch[]): boolean {
  const [last, before, earlier] = [-1, -2, -3].map((back) => searches.at(back));
  if (!last || !before) return false;
  if (earlier && earlier.fused.energy - last.fused.energy < NEGLIGIBLE) return true;
  const { differing } = pairLabels(last.labels, before.fused.labels);
  return differing.length < AGREED_SHARE * last.labels.length;
}

/** A search that stands at the labels which the representatives of the hypergraph's parts give. */
function startSearch(
  problem: Problem,
  objective: Objective,
  { hyperedges, partition }: Hypergraph,
): { search: LocalSearch; representatives: Hyperedge[] } {
  const candidates = candidatesOf(problem, objective, hyperedges);
  const chosen = chooseRepresentatives(problem, partition, candidates);
  const start = labelByRepresentatives(problem, objective, chosen);
  return {
    search: new LocalSearch(start, objective),
    representatives: chosen.map(({ candidate }) => candidate.hyperedge),
  };
}

/**
 * The first search also measures the scene, and starts again while that changes the floors. Its last
 * objective is the one that everything after it minimises.
 */
function searchAsPilot(problem: Problem, hypergraph: Hypergraph, detail: number): LocalSearch {
  const { hyperedges } = hypergraph;
  const scales = hyperedges.filter(({ kind }) => kind === problem.model).map(({ scale }) => scale);
  const guess = guessedScene(problem, median([...scales, problem.tuning.minScale]));
  const { labelling } = startSearch(
    problem,
    objectiveOf(problem, detail, guess),
    hypergraph,
  ).search;
  // The pieces of a wall set a low noise, by which the whole wall would count as rough.
  const lenient = {
    ...objectiveOf(problem, detail, measureScene(labelling, guess, true)),
    roughness: 0,
  };
  const joining = lenient.moves.filter((move) => move === "merge" || move === "drop");
  let search = searchFrom(labelling, lenient).improve(joining);
  for (let pass = 0; pass < MAX_PILOT_PASSES; pass++) {
    const scene = measureScene(search.labelling, search.objective);
    if (pass > 0 && isSame(scene, search.objective)) break;
    search = searchFrom(search.labelling, objectiveOf(problem, detail, scene))
      .improve()
      .complete();
  }
  return search;
}

function searchFrom(labelling: Labelling, objective: Objective): LocalSearch {
  return new LocalSearch(settle(alternate(labelling.clone(), objective), objective), objective);
}

function isSame(first: Scene, second: Scene): boolean {
  const [ours, theirs] = [first, second].map((scene) => [
    effectiveScale(scene.noise, scene),
    ...scene.floors,
  ]);
  return ours.every((value, i) => Math.abs(Math.log(value / theirs[i])) < Math.log(SAME_FLOOR));
}
