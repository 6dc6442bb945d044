import type { MethodInput } from "../../method.ts";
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
import { applyPins } from "./pins.ts";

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
  { points, settings, pinned }: MethodInput,
  start: State,
  steps: TracedStep[],
): State {
  const { model, tuning } = start.labelling.problem;
  const { count } = settings;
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

  // Pins come after the free search, so that a few of them can name any structure that it finds.
  if (pinned) state = search(withPins(state, pinned), moves, steps);
  if (count !== null) state = withCount(state, count);

  const objective = finalObjective(state.objective, tuning);
  const finish = count === null ? alternate : alternateKeepingCount;
  return { ...state, labelling: finish(state.labelling, objective, 3), objective };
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

function withPins({ labelling: free, objective, candidates }: State, pinned: Int32Array): State {
  const labelling = applyPins(free, pinned, objective);
  const hyperedges = candidates.map(({ hyperedge }) => hyperedge);
  return {
    labelling,
    objective,
    candidates: candidatesOf(labelling.problem, objective, hyperedges),
  };
}
