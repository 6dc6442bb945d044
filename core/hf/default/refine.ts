import type { MethodInput } from "../method.ts";
import { removeClutter } from "./clutter.ts";
import { reachCount, settleKeepingCount } from "./count.ts";
import { improve, type Search } from "./improve.ts";
import type { Labelling } from "./labelling.ts";
import { Attempts } from "./moves/attempts.ts";
import { typicalScale } from "./noise.ts";
import { finalObjective, type Objective } from "./objective.ts";
import { applyPins } from "./pins.ts";
import { createProblem } from "./problem.ts";
import { candidatesAmongOutliers } from "./second-look.ts";
import { settle } from "./settle.ts";
import { removeShadows } from "./shadows.ts";
import { structureOf, type Structure } from "./structure.ts";
import { extendToAll } from "./transfer.ts";

/** Rounds of labels and re-fits under the final objective. More change no label for the better. */
const FINAL_ROUNDS = 2;

/** From the partition's labels of the searched rows to the final labels of all rows. */
export function refine(
  { points, settings, pinned }: MethodInput,
  start: Labelling,
  firstObjective: Objective,
  hyperedges: readonly Structure[],
): { labelling: Labelling; objective: Objective } {
  const { model, tuning } = start.problem;
  const { count } = settings;
  let search: Search = { moves: tuning.moves, candidates: hyperedges, attempts: new Attempts() };
  let objective = rescale(start, firstObjective);
  let labelling = improve(start, objective, search);
  objective = rescale(labelling, objective);

  if (labelling.labels.length < points.count) {
    // A count is reached far sooner in the sample, if that clearly holds enough structures.
    const isCounted = count !== null && labelling.structures.length > count + 1;
    if (isCounted) labelling = reachCount(labelling, objective, search.candidates, count);
    const whole = createProblem(points, model, tuning, settings.seed);
    labelling = extendToAll(labelling, whole, objective);
    // The sample has settled the large structures. Only small ones can still be missing.
    const moves = tuning.moves.filter((name) => name === "add" && !isCounted);
    search = { moves, candidates: [], attempts: new Attempts() };
  }
  ({ labelling, search } = lookAgain(labelling, objective, search));
  if (!tuning.isCompact) removeShadows(labelling);

  // Pins come after the free search, so that a few of them can name any structure that it finds.
  if (pinned) {
    labelling = applyPins(labelling, pinned, objective);
    const { problem } = labelling;
    const candidates = search.candidates.map((one) => structureOf(problem, objective, one, null));
    ({ labelling, search } = lookAgain(labelling, objective, {
      ...search,
      candidates,
      attempts: new Attempts(),
    }));
  }

  if (count !== null) labelling = reachCount(labelling, objective, search.candidates, count);

  objective = finalObjective(objective, labelling);
  if (count === null) removeClutter(settle(labelling, objective, FINAL_ROUNDS), objective);
  else labelling = settleKeepingCount(labelling, objective, FINAL_ROUNDS);
  return { labelling, objective };
}

/** Takes the scene's scale from the labelling, and settles the labelling under it. */
function rescale(labelling: Labelling, objective: Objective): Objective {
  const rescaled = { ...objective, sceneScale: typicalScale(labelling) ?? objective.sceneScale };
  settle(labelling, rescaled, 1);
  return rescaled;
}

/** Seeks candidates among the outliers and goes on with the search, while that adds structures. */
function lookAgain(
  start: Labelling,
  objective: Objective,
  first: Search,
): { labelling: Labelling; search: Search } {
  let labelling = start;
  let search = first;
  for (let look = 0; look < start.problem.tuning.looks; look++) {
    const before = labelling.structures.length;
    const candidates = [...search.candidates, ...candidatesAmongOutliers(labelling, objective)];
    search = { ...search, candidates };
    labelling = improve(labelling, objective, search);
    if (labelling.structures.length <= before) break;
  }
  return { labelling, search };
}
