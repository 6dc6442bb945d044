import type { ScaledModel } from "../../../geometry/robust-fit.ts";
import { INLIER_SCALES } from "../../paper/ikose.ts";
import { OWN, PARALLAX } from "../kinds.ts";
import type { Problem } from "../problem.ts";
import { judgedScale, LEAST_PARALLAX, type Objective } from "./objective.ts";
import { student } from "./student.ts";
import { territoryOf } from "./territory.ts";

/** For each row, the log-likelihood ratio of lying on the structure of these `rows` against being wrong. */
export function gainsOf(
  problem: Problem,
  objective: Objective,
  fits: readonly ScaledModel[],
  rows: Int32Array,
): Float32Array {
  const { terms, points, background, crowding, kernel } = problem;
  const { parameters } = fits[OWN];

  // A lonely row is only as likely on this structure as lonely rows are among its members.
  const ifLonely = Math.log(lonelyShare(crowding, rows));
  const ifCrowded = -objective.clumping;
  kernel.startGains(ifLonely - Math.log(background.density(parameters)), ifCrowded - ifLonely);
  if (objective.territory > 0) kernel.addBump(territoryOf(points, rows, objective));

  const scale = judgedScale(fits[OWN], objective);
  const reach = Math.max(objective.reach, 2 * INLIER_SCALES * scale);
  kernel.measure(parameters);
  kernel.addLogDensities(student(terms[OWN].axes, objective.tail, scale, reach));
  if (terms.length > 1) addParallax(problem, objective, fits[PARALLAX]);
  return kernel.gains.slice();
}

/** It counts one lonely row more, so that it is never 0. */
function lonelyShare(crowding: Float32Array, rows: Int32Array): number {
  let lonely = 1;
  for (let i = 0; i < rows.length; i++) lonely += 1 - crowding[rows[i]];
  return lonely / (rows.length + 1);
}

/**
 * A crowded match is known to lie on some surface. It is judged by the parallax that the scene's depth
 * allows, or each layer of a still scene would be an object. A lonely match has only the object to
 * vouch for it, and is judged by the object's own parallax.
 */
function addParallax(
  { terms, kernel }: Problem,
  { tail, floors }: Objective,
  { parameters, scale }: ScaledModel,
): void {
  const { model, axes } = terms[PARALLAX];
  const own = Math.hypot(scale, LEAST_PARALLAX);
  kernel.measure(parameters, model);
  kernel.addLogDensities(student(axes, tail, Math.max(own, floors[PARALLAX])), 0, 1);
  kernel.addLogDensities(student(axes, tail, own), 1, -1);
}
