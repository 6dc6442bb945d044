import type { MethodInput, MethodOutput } from "../../method.ts";
import type { TracedStep } from "../../trace.ts";
import type { Labelling } from "../energy/labelling.ts";
import { finalObjective, type Objective } from "../energy/objective.ts";
import { withSceneNoise } from "../energy/scene.ts";
import { createProblem, throughLens } from "../problem.ts";
import { uses } from "../tuning.ts";
import { alternate, alternateKeepingCount, MOST_ROUNDS } from "./alternation.ts";
import { candidatesOf, type Candidate } from "./candidates.ts";
import { reachCount } from "./count.ts";
import { extendToAll } from "./extend.ts";
import { candidatesAmongLeftovers } from "./leftovers.ts";
import { ALL_MOVES, improve } from "./local-search.ts";
import { add } from "./moves/add.ts";
import { Attempts } from "./moves/attempts.ts";
import type { Move } from "./moves/move.ts";
import { applyLocks } from "./apply-locks.ts";

/** Where a search stands. */
interface State {
  readonly labelling: Labelling;
  readonly objective: Objective;
  readonly candidates: readonly Candidate[];
}

/** A floor that changes by less than this factor would change no verdict on a move. */
const SAME_FLOOR = 1.3;

/** From the partition's labels of the searched rows to the final labels of all rows. It adds to `steps`. */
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
    const labelling = extendToAll(sample, throughLens(whole, sample.problem.lens), objective);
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
  const judged = alternateKeepingCount(labelling, state.objective, 1);
  const counted = reachCount(judged, state.objective, candidates, settings.count);
  return { labelling: finish(counted), objective, imposedLabels };
}

/**
 * Takes the scene's noise from the labels and moves to better labels under it, in turn. From the
 * second pass on, it also draws candidates among the leftovers, for as long as they add structures.
 */
function search(start: State, moves: readonly Move[], steps: TracedStep[]): State {
  let { labelling, objective, candidates } = start;
  let attempts = new Attempts();
  let isLooking = true;
  for (let pass = 0; pass < MOST_ROUNDS; pass++) {
    const next = withSceneNoise(objective, labelling);
    const isNew = hasOtherFloors(next, objective);
    if (!isNew && !isLooking) break;
    if (isNew) attempts = new Attempts();
    if (isNew || pass < 2) alternate(labelling, (objective = next), 1);
    if (pass > 0 && isLooking && uses(objective, "leftovers")) {
      candidates = [...candidates, ...candidatesAmongLeftovers(labelling, objective)];
    }
    const before = labelling.structures.length;
    labelling = improve(labelling, objective, candidates, moves, attempts, steps);
    isLooking &&= pass === 0 || labelling.structures.length > before;
  }
  return { labelling, objective, candidates };
}

function hasOtherFloors({ floors }: Objective, other: Objective): boolean {
  const ratios = floors.map((floor, term) => floor / other.floors[term]);
  return ratios.some((ratio) => ratio > SAME_FLOOR || ratio < 1 / SAME_FLOOR);
}

function withCount(state: State, count: number): State {
  const { labelling, objective, candidates } = state;
  return { ...state, labelling: reachCount(labelling, objective, candidates, count) };
}
