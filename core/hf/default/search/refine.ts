import type { MethodInput, MethodOutput } from "../../method.ts";
import type { TracedStep } from "../../trace.ts";
import type { Labelling } from "../energy/labelling.ts";
import { finalObjective, type Objective } from "../energy/objective.ts";
import { withSceneNoise } from "../energy/scene.ts";
import { createProblem, withLens } from "../problem.ts";
import { uses } from "../tuning.ts";
import { alternate, alternateKeepingCount, MAX_ROUNDS } from "./alternation.ts";
import { applyLocks } from "./apply-locks.ts";
import { candidatesOf, candidatesAmongUnexplained, type Candidate } from "./candidates.ts";
import { reachCount } from "./count.ts";
import { extendToAll } from "./extend.ts";
import { ALL_MOVES, improve } from "./local-search.ts";
import { add } from "./moves/add.ts";
import { Attempts, type Move } from "./moves/move.ts";

/** The state of a search. */
interface State {
  readonly labelling: Labelling;
  readonly objective: Objective;
  readonly candidates: readonly Candidate[];
}

/** A noise floor that changes by less than this factor decides no move differently. */
const SAME_FLOOR = 1.3;

/**
 * From the partition's labels of the searched rows to the final labels of all rows, with `count`
 * structures if given. Locks apply last. It appends the moves taken to `steps`.
 */
export function refine(
  { points, settings, locks }: MethodInput,
  start: State,
  count: number | null,
  steps: TracedStep[],
): Pick<State, "labelling" | "objective"> & Pick<MethodOutput, "imposedLabels"> {
  const { model, tuning } = start.labelling.problem;
  const moves = uses(tuning, "moves") ? ALL_MOVES : [];
  let state = search(start, moves, steps);

  if (state.labelling.labels.length < points.count) {
    // A count is reached far sooner in the sample, if that holds enough structures.
    const isCounted = count !== null && state.labelling.structures.length >= count;
    const { labelling: sample, objective } = isCounted ? withCount(state, count) : state;
    const whole = createProblem(points, model, tuning, settings.seed);
    const labelling = extendToAll(sample, withLens(whole, sample.problem.lens), objective);
    state = { labelling, objective, candidates: [] };
    // The sample has decided the large structures. Only small ones can still be missing.
    if (!isCounted && moves.includes(add)) state = search(state, [add], steps);
  }

  if (count !== null) state = withCount(state, count);

  const objective = finalObjective(state.objective, tuning);
  const finish = (labelling: Labelling): Labelling =>
    (count === null ? alternate : alternateKeepingCount)(labelling, objective, 3);
  const free = finish(state.labelling);
  if (!locks) return { labelling: free, objective };

  const { labelling, imposedLabels } = applyLocks(free, locks, objective);
  if (settings.count === null || labelling.labelCount === settings.count) {
    return { labelling, objective, imposedLabels };
  }
  const hyperedges = state.candidates.map(({ hyperedge }) => hyperedge);
  const candidates = candidatesOf(labelling.problem, state.objective, hyperedges);
  const rescored = alternateKeepingCount(labelling, state.objective, 1);
  const counted = reachCount(rescored, state.objective, candidates, settings.count);
  return { labelling: finish(counted), objective, imposedLabels };
}

/**
 * Alternates between estimating the scene's noise floors and local search under them. From the
 * second pass on, it also draws candidates among the unexplained rows, for as long as that adds
 * structures.
 */
function search(start: State, moves: readonly Move[], steps: TracedStep[]): State {
  let { labelling, objective, candidates } = start;
  let attempts = new Attempts();
  let isLooking = true;
  for (let pass = 0; pass < MAX_ROUNDS; pass++) {
    const next = withSceneNoise(objective, labelling);
    const isNew = haveFloorsChanged(next, objective);
    if (!isNew && !isLooking) break;
    if (isNew) attempts = new Attempts();
    if (isNew || pass < 2) alternate(labelling, (objective = next), 1);
    if (pass > 0 && isLooking && uses(objective, "unexplained rows")) {
      candidates = [...candidates, ...candidatesAmongUnexplained(labelling, objective)];
    }
    const before = labelling.structures.length;
    labelling = improve(labelling, objective, candidates, moves, attempts, steps);
    isLooking &&= pass === 0 || labelling.structures.length > before;
  }
  return { labelling, objective, candidates };
}

function haveFloorsChanged({ noiseFloors }: Objective, other: Objective): boolean {
  const ratios = noiseFloors.map((floor, term) => floor / other.noiseFloors[term]);
  return ratios.some((ratio) => ratio > SAME_FLOOR || ratio < 1 / SAME_FLOOR);
}

function withCount(state: State, count: number): State {
  const { labelling, objective, candidates } = state;
  return { ...state, labelling: reachCount(labelling, objective, candidates, count) };
}
