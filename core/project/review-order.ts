import { OUTLIER, type PairDocument } from "./document.ts";
import { measureRows } from "./residuals.ts";
import { rowsWhere } from "./rows.ts";

/** In noise scales: at this residual a row is as likely an inlier as not. */
const BORDER_SCALES = 4;

/** A label with this much doubt is worth a look. */
export const NOTABLE_DOUBT = 0.2;

export function countDoubtful({ doubt, locked }: PairDocument): number {
  return doubt.reduce((sum, each, row) => sum + Number(each >= NOTABLE_DOUBT && !locked[row]), 0);
}

/**
 * The unlocked rows, the most doubtful first. Equal doubts, such as those of labels from a file, are
 * ordered by residual: far inliers and near outliers come first.
 */
export function reviewOrder(document: PairDocument): Int32Array {
  const { labels, locked, doubt } = document;
  const bending = document.structures.filter((it) => it.rigid === false).map((it) => it.label);
  const suspicion = measureRows(document).scales.map((scales, row) => {
    if (bending.includes(labels[row])) return 0;
    const nearness = BORDER_SCALES / (BORDER_SCALES + scales);
    return labels[row] === OUTLIER ? nearness : 1 - nearness;
  });
  return rowsWhere(labels.length, (row) => !locked[row]).sort(
    (a, b) => doubt[b] - doubt[a] || suspicion[b] - suspicion[a],
  );
}
