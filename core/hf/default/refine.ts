import type { MethodInput } from "../method.ts";
import { reachCount, settleKeepingCount } from "./count.ts";
import { improve } from "./improve.ts";
import type { Labelling } from "./labelling.ts";
import { Attempts } from "./moves/attempts.ts";
import { typicalScale } from "./noise.ts";
import { finalObjective, type Objective } from "./objective.ts";
import { applyPins } from "./pins.ts";
import { createProblem } from "./problem.ts";
import { candidatesAmongOutliers } from "./second-look.ts";
import { settle } from "./settle.ts";
import { structureOf, type Structure } from "./structure.ts";
import { extendToAll } from "./transfer.ts";

/** Rounds of labels and re-fits under the final objective. Labels rarely change after the third. */
const FINAL_ROUNDS = 4;

/** From the partition's labels of the searched rows to the final labels of all rows. */
export function refine(
  { points, settings, pinned }: MethodInput,
  start: Labelling,
  firstObjective: Objective,
  hyperedges: readonly Structure[],
): { labelling: Labelling; objective: Objective } {
  const { model, tuning } = start.problem;
  let attempts = new Attempts();
  let { moves } = tuning;
  let candidates = hyperedges;
  let labelling = start;
  let objective = firstObjective;
  const rescale = (): void => {
    objective = { ...objective, sceneScale: typicalScale(labelling) ?? objective.sceneScale };
    settle(labelling, objective, 1);
  };

  rescale();
  labelling = improve(labelling, objective, { moves, candidates, attempts });
  rescale();
  if (labelling.labels.length < points.count) {
    const whole = createProblem(points, model, tuning, settings.seed);
    labelling = extendToAll(labelling, whole, objective);
    // The sample has settled the large structures. Only small ones can still be missing.
    moves = moves.filter((name) => name === "add");
    candidates = [];
    attempts = new Attempts();
  }
  if (pinned) {
    labelling = applyPins(labelling, pinned, objective);
    candidates = candidates.map((one) => structureOf(labelling.problem, objective, one, null));
    attempts = new Attempts();
  }
  for (let look = 0; look < tuning.looks; look++) {
    const before = labelling.structures.length;
    candidates = [...candidates, ...candidatesAmongOutliers(labelling, objective)];
    labelling = improve(labelling, objective, { moves, candidates, attempts });
    if (labelling.structures.length <= before) break;
  }
  if (settings.count !== null) {
    // With the number given, the entropy prices no cut: it is just the prior of the sizes.
    const counted = { ...objective, sizeCost: 1 };
    labelling = reachCount(labelling, counted, candidates, settings.count);
  }

  objective = finalObjective(objective, labelling);
  const finish = settings.count === null ? settle : settleKeepingCount;
  return { labelling: finish(labelling, objective, FINAL_ROUNDS), objective };
}
