/** The library. It needs neither Node nor a DOM, and what it exports stays in every release. */
import { applyFit } from "./project/apply-fit.ts";
import { blankDocument } from "./project/document.ts";
import { camerasFrom } from "./project/camera-edits.ts";
import { modelsFor, type ModelRequest } from "./geometry/model-name.ts";
import { fitAsRequested } from "./hf/auto-model.ts";
import { fitStructures } from "./hf/fit.ts";
import { findOffPlane } from "./hf/off-plane.ts";
import { toReport, type FitReport } from "./pipeline/report.ts";
import { DEFAULT_FIT_SETTINGS, type FitSettings } from "./hf/settings.ts";
import { InputError } from "./input-error.ts";
import { recoverMotion } from "./motion/recover-motion.ts";
import { pointsFromRows } from "./points.ts";

export type { DegeneracyCause, MotionKind, SimplestMotion } from "./geometry/fitted-model.ts";
export type { ModelName, ModelRequest } from "./geometry/model-name.ts";
export type { FitReport } from "./pipeline/report.ts";
export type { FittedStructure } from "./hf/result.ts";
export type { FitSettings, MethodName } from "./hf/settings.ts";
export type { Motion, PlaneAngle } from "./motion/scene.ts";
export { InputError };

export interface FitOptions extends Partial<FitSettings> {
  /**
   * By default `line` for rows of two numbers, `homography` for four and `motion` for more. `auto`
   * chooses between planes and moving objects, or lines and circles.
   */
  readonly model?: ModelRequest;
  /** In pixels, or one for each view. With it, each plane or object has a `motion`. */
  readonly focal?: number | readonly [number, number];
  /** x and y, or both for each view in turn. By default the middle of the matches. */
  readonly principalPoint?: readonly number[];
}

/**
 * Splits points into structures and outliers.
 *
 * @param rows `[x1, y1, x2, y2]` for each match, `[x, y]` for each point, or `[x, y, x, y, …]` for
 *   each track over three or more frames, in any unit.
 * @returns The object that `pairfit fit --json` prints.
 * @throws {InputError} If a row or an option is not valid.
 */
export function fit(
  rows: readonly ArrayLike<number | null>[],
  options: FitOptions = {},
): FitReport {
  const dimension = rows[0]?.length ?? emptyDimension(options.model);
  const named = options.model === "auto" ? undefined : options.model;
  const model = named ?? modelsFor(dimension).at(0);
  if (!model) throw new InputError(`Expected rows of 2, 4, 6, … numbers, got ${dimension}.`);
  const uneven = rows.findIndex((row) => row?.length !== dimension);
  if (uneven >= 0) {
    throw new InputError(
      `Row ${uneven + 1} does not have ${dimension} numbers, as the first does.`,
    );
  }
  const settings = Object.fromEntries(
    Object.entries(DEFAULT_FIT_SETTINGS).map(([name, fallback]) => [
      name,
      options[name as keyof FitSettings] ?? fallback,
    ]),
  ) as unknown as FitSettings;

  const cameras = camerasFrom(options, dimension);
  const start = performance.now();
  const points = pointsFromRows(rows, dimension);
  const result =
    options.model === "auto"
      ? fitAsRequested(points, "auto", settings)
      : fitStructures(points, model, settings);
  const timing = { matchMs: 0, fitMs: performance.now() - start };
  const document = applyFit({ ...blankDocument(points, model), ...cameras }, result);
  const report = toReport(document, timing, cameras && recoverMotion(document));
  if (result.model !== "homography" || result.offPlane) return report;

  // It takes a second fit, which only a caller who reads it should pay for.
  let offPlane: boolean[] | undefined;
  return {
    ...report,
    get offPlane() {
      return (offPlane ??= Array.from(findOffPlane(points, result), Boolean));
    },
  };
}

/** With no rows to go by, the shortest row that suits the model. */
function emptyDimension(model: ModelRequest = "auto"): number {
  if (model === "auto") return 4;
  return [2, 4].find((dimension) => modelsFor(dimension).includes(model)) ?? 6;
}
