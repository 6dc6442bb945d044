/**
 * The second half of a fit of objects between two photos. HF fits the keypoints' matches alone, and
 * optical flow then completes that fit. So fitting again gives the same rows and labels.
 */
import { MOVING_PARTS } from "../hf/auto-model.ts";
import { lockedLabels } from "../hf/locks.ts";
import type { FitResult } from "../hf/result.ts";
import { backgroundObject } from "../motion/background.ts";
import { cameraFactsOf } from "../motion/scene.ts";
import { selectRows } from "../points.ts";
import type { Control } from "../progress.ts";
import { applyFit, locksOf } from "../project/apply-fit.ts";
import { modelToFit, ORIGINS, OUTLIER, type PairDocument } from "../project/document.ts";
import { deletedPoints } from "../project/match-edits.ts";
import { refit } from "../project/refit.ts";
import { appendRows, keepRows, rowsWhere } from "../project/rows.ts";
import type { FitRequest, Frame, Operations, TimedFit } from "./operations.ts";

/** Only Pairfit's own matches get more rows, so that a file's labels stay one for each of its rows. */
export function usesFlow(document: PairDocument): boolean {
  const { matchSettings, fitSettings } = document;
  const model = modelToFit(document);
  return (
    matchSettings !== null &&
    matchSettings.flow !== false &&
    fitSettings.method === "hf" &&
    (model === "fundamental" || model === "auto")
  );
}

/**
 * The rows that HF is given: none that an earlier fit took from the flow, since the next flow would
 * shift with each lock. Where no flow follows, the locked ones stay.
 */
export function keypointRows({ points, origins, locked, matchSettings }: PairDocument): Int32Array {
  const keepsLocked = matchSettings?.flow === false;
  return rowsWhere(
    points.count,
    (row) => origins[row] !== ORIGINS.flow || (keepsLocked && locked[row] === 1),
  );
}

/** HF's fit of these rows alone. It uses no label that is locked only on other rows. */
export async function fitRows(
  operations: Pick<Operations, "fit">,
  request: FitRequest,
  rows: Int32Array,
  control: Control,
): Promise<TimedFit> {
  const { points, locks } = request;
  if (rows.length === points.count || !locks) return operations.fit(request, control);
  const own = {
    labels: rows.map((row) => locks.labels[row]),
    locked: Uint8Array.from(rows, (row) => locks.locked[row]),
  };
  const fit = await operations.fit(
    { ...request, points: selectRows(points, rows), locks: own },
    control,
  );
  const [locked, known] = [lockedLabels(locks), lockedLabels(own)];
  const renumbered = <Result extends FitResult>(result: Result): Result => {
    const highest = Math.max(...locked, ...result.structures.map(({ label }) => label));
    const numberOf = (label: number): number =>
      locked.has(label) && !known.has(label) ? highest + label : label;
    return {
      ...result,
      labels: result.labels.map(numberOf),
      structures: result.structures.map((it) => ({ ...it, label: numberOf(it.label) })),
      ...(result.objects && { objects: renumbered(result.objects) }),
    };
  };
  return renumbered(fit);
}

/** A fit of some rows as one of `count` rows, in which the others are outliers. */
export function overAllRows(result: FitResult, rows: Int32Array, count: number): FitResult {
  const spread = <Values extends Int32Array | Float64Array | Uint8Array>(
    values: Values,
    into: Values,
  ): Values => {
    rows.forEach((row, at) => (into[row] = values[at]));
    return into;
  };
  return {
    ...result,
    labels: spread(result.labels, new Int32Array(count)),
    doubt: spread(result.doubt, new Float64Array(count)),
    ...(result.offPlane && { offPlane: spread(result.offPlane, new Uint8Array(count)) }),
  };
}

/** For `auto`, where what HF took for objects was the still scene at several depths, or its water. */
const DEPTH_LAYERS = "Chose moving objects: the scene is not made of planes.";

interface FirstFit {
  /** The document before the fit. */
  readonly start: PairDocument;
  /** For all of its rows. */
  readonly request: FitRequest;
  readonly frames: readonly [Frame, Frame];
  readonly fittedRows: Int32Array;
  /** HF's fit of those rows. */
  readonly first: FitResult;
}

export async function fitByFlow(
  operations: Pick<Operations, "fit" | "findMovers">,
  { start, request, frames, fittedRows, first }: FirstFit,
  control: Control,
): Promise<PairDocument> {
  const { points, settings } = request;
  const { labels, doubt, structures } = first.objects ?? first;
  const cameras = cameraFactsOf(start);
  const background = backgroundObject({
    ...cameras,
    model: "fundamental",
    points: selectRows(points, fittedRows),
    labels,
    structures: structures.map((fitted) => ({ label: fitted.label, fitted })),
  });
  const fit = { labels, doubt, structures, background, detail: settings.detail };
  const known = { points, locks: locksOf(start), deleted: deletedPoints(start), cameras };
  const movers = await operations.findMovers?.({ frames, fittedRows, fit, ...known }, control);
  const hasMovers = !!movers && movers.structures.length > 1;
  if (!movers || (first.objects && !hasMovers)) {
    const fitted = applyFit(start, overAllRows(first, fittedRows, points.count));
    const ofLockedFlow = fitted.structures.filter((structure) => !structure.fitted);
    return refit(
      withoutUnusedFlow(fitted),
      ofLockedFlow.map(({ label }) => label),
    );
  }

  const { added, ...found } = movers;
  const longer = appendRows(start, { points: added }, ORIGINS.flow);
  const modelReason = first.modelReason && (hasMovers ? MOVING_PARTS.reason : DEPTH_LAYERS);
  const result: FitResult = { ...found, model: "fundamental", settings, modelReason };
  if (settings.count === null || settings.count === found.structures.length) {
    return withoutUnusedFlow(applyFit(longer, result));
  }
  const all = { ...request, points: longer.points, locks: locksOf(longer), model: result.model };
  return applyFit(longer, { ...(await operations.fit(all, control)), modelReason });
}

export function withoutUnusedFlow(document: PairDocument): PairDocument {
  const { points, origins, locked, labels } = document;
  const kept = rowsWhere(
    points.count,
    (row) => origins[row] !== ORIGINS.flow || locked[row] === 1 || labels[row] !== OUTLIER,
  );
  return kept.length < points.count ? keepRows(document, kept) : document;
}
