import { fitRobustly, type ScaledModel } from "../../../geometry/robust-fit.ts";
import { selectRows } from "../../../points.ts";
import { OWN } from "../kinds.ts";
import { SAMPLE_ROWS, type Problem } from "../problem.ts";
import { reweight } from "./irls.ts";
import { gainsOf } from "./likelihood.ts";
import type { Objective } from "./objective.ts";

/** What a structure is made from. A term without a fit here is fitted afresh. */
export interface Origin {
  /** For each of the problem's terms. */
  readonly fits: readonly ScaledModel[];
  /** The locked label that it stands for. */
  readonly lockedLabel?: number;
}

export interface Structure extends Origin {
  /** For each row, the log-likelihood ratio of lying on this structure against being an outlier. */
  readonly gains: Float32Array;
}

export const AFRESH: Origin = { fits: [] };

/** The gain of a locked row on its own structure, and its loss on any other: no move can pay it. */
const LOCKED_GAIN = 1000;
/** Steps of reweighting from plain least squares to a robust model. */
const FRESH_STEPS = 3;

/** A start for rows with strays among them: the model of least median residual. */
export function robustOrigin({ model, points }: Problem, rows: Int32Array): Origin {
  const fit = fitRobustly(model, selectRows(points, rows.subarray(0, SAMPLE_ROWS)));
  return fit ? { fits: [fit] } : AFRESH;
}

/** Fits a structure to these rows, and scores it against all. Null if they give no model. */
export function fitStructure(
  problem: Problem,
  objective: Objective,
  allRows: Int32Array,
  start: Origin,
  { steps = 1, shares }: { steps?: number; shares?: Float32Array } = {},
): Structure | null {
  const rows = allRows.subarray(0, objective.refitRows);
  const members = { rows, shares: shares?.subarray(0, rows.length) };
  const fits: ScaledModel[] = [];
  for (const [index, term] of problem.terms.entries()) {
    const from = start.fits.at(index);
    const fit =
      from && steps === 0
        ? from
        : reweight(problem, term, members, from, {
            // Parallax is drawn towards the noise: an object is simple until its rows show depth.
            prior: index === OWN ? objective.typicalScale : fits[OWN].scale,
            floor: objective.floors[index],
            tail: objective.tail,
            steps: from ? steps : FRESH_STEPS,
          });
    if (!fit) return null;
    fits.push(fit);
  }
  const gains = gainsOf(problem, objective, fits, rows);
  const { locks } = problem;
  for (let row = 0; locks && row < gains.length; row++) {
    if (!locks.locked[row]) continue;
    // The parts of a merged label are still told apart by their likelihood.
    const isOwn = locks.labels[row] === start.lockedLabel;
    gains[row] = isOwn ? LOCKED_GAIN + Math.max(0, gains[row]) : -LOCKED_GAIN;
  }
  return { fits, gains, lockedLabel: start.lockedLabel };
}
