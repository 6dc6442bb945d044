/** How far rows lie from the document's models. */
import { residualsTo } from "../geometry/fit-model.ts";
import type { FittedModel } from "../geometry/fitted-model.ts";
import { type PointSet, pointsFromRows, selectRows } from "../points.ts";
import { OUTLIER, type PairDocument } from "./document.ts";
import { rowsLabelled } from "./rows.ts";

/** A new row fits a structure if it lies within this many noise scales of its model. */
export const FITTING_SCALES = 5;

export interface Distance {
  readonly label: number;
  readonly fitted: FittedModel;
  readonly residual: number;
}

/** One row's distance from each structure that has a model, the nearest first. */
export function distancesOf(document: PairDocument, row: ArrayLike<number>): Distance[] {
  const points = pointsFromRows([row], row.length);
  return document.structures
    .flatMap(({ label, fitted }) => {
      if (!fitted) return [];
      const [residual] = residualsTo(document.model, fitted.parameters, points);
      return [{ label, fitted, residual }];
    })
    .sort((a, b) => a.residual - b.residual);
}

/** For each of these new rows, the nearest rigid structure that it fits, or none. */
export function labelsByModel({ model, structures }: PairDocument, points: PointSet): Int32Array {
  const labels = new Int32Array(points.count);
  const least = new Float64Array(points.count).fill(Infinity);
  for (const { label, fitted, rigid } of structures) {
    if (!fitted || rigid === false) continue;
    residualsTo(model, fitted.parameters, points).forEach((residual, row) => {
      if (residual >= least[row] || residual > FITTING_SCALES * fitted.scale) return;
      least[row] = residual;
      labels[row] = label;
    });
  }
  return labels;
}

/**
 * Each row's residual to its own structure or, for an outlier, to the nearest rigid one, both in pixels
 * and in that structure's noise scales. Infinity where there is no model to measure from.
 */
export function measureRows(document: PairDocument): {
  pixels: Float64Array;
  scales: Float64Array;
} {
  const { model, points, labels, structures } = document;
  const pixels = new Float64Array(points.count).fill(Infinity);
  const scales = pixels.slice();
  const outliers = rowsLabelled(labels, OUTLIER);
  for (const { label, fitted, rigid = true } of structures) {
    if (!fitted) continue;
    for (const rows of [rowsLabelled(labels, label), ...(rigid ? [outliers] : [])]) {
      residualsTo(model, fitted.parameters, selectRows(points, rows)).forEach((residual, i) => {
        if (residual >= pixels[rows[i]]) return;
        pixels[rows[i]] = residual;
        scales[rows[i]] = residual / Math.max(fitted.scale, Number.MIN_VALUE);
      });
    }
  }
  return { pixels, scales };
}
