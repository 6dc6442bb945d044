/** Numbers and nouns as the window shows them. */
import { whole } from "../core/counting.ts";
import type { LabelComparison } from "../core/project/compare-labels.ts";
import { NO_REFERENCE, type PairDocument } from "../core/project/document.ts";
import type { History } from "../core/project/history.ts";
import type { ModelName, ModelRequest } from "../core/geometry/model-name.ts";

export const MODEL_TITLES: Record<ModelRequest, string> = {
  auto: "Auto",
  homography: "Planes",
  fundamental: "Moving objects",
  line: "Lines",
  circle: "Circles",
  motion: "Motions",
};

/** The field's term, shown beside a title that does not say it. */
export const MODEL_TERMS: Partial<Record<ModelRequest, string>> = {
  homography: "homography",
  fundamental: "fundamental matrix",
  motion: "affine subspace",
};

/** As the subject of a sentence. */
export const MODEL_SYMBOLS: Record<ModelName, string> = {
  homography: "H",
  fundamental: "F",
  line: "The line",
  circle: "The circle",
  motion: "The subspace",
};

/** With reference labels for a smaller share of the rows, the error says little about the pair. */
const MIN_COVERAGE = 0.5;

const ROUGH = new Intl.NumberFormat("en", { maximumSignificantDigits: 2, useGrouping: false });
const LIST = new Intl.ListFormat("en-GB");
const MOMENT = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });

export function listed(items: readonly string[]): string {
  return LIST.format(items);
}

/** `time` is in milliseconds since 1970. */
export function dated(time: number): string {
  return MOMENT.format(time);
}

/** Two significant digits, which is the precision of a residual or a noise scale. */
export function rough(value: number): string {
  if (!Number.isFinite(value)) return "–";
  return value > 0 && value < 1e-4 ? value.toExponential(0) : ROUGH.format(value);
}

/** A point set is in its file's own unit, and everything else in pixels. */
export function distance({ points }: PairDocument, value: number): string {
  return points.dimension === 2 ? rough(value) : `${rough(value)} px`;
}

/** How many rows have a reference label. Those that were added or matched later have none. */
export function countCompared({ reference }: PairDocument): number {
  return reference?.reduce((sum, label) => sum + Number(label !== NO_REFERENCE), 0) ?? 0;
}

/** With a file's name, the description of the step that loads reference labels. */
export const COMPARE_WITH = "Compare with ";

/** The file that the reference labels came from, while the history still tells it. */
export function referenceName({ past }: History): string {
  const step = past.findLast(
    ({ description, change: { columns, added, removed } }) =>
      description.startsWith(COMPARE_WITH) ||
      (columns?.reference !== undefined && !added && !removed),
  );
  const isLoaded = step?.description.startsWith(COMPARE_WITH);
  return step && isLoaded ? step.description.slice(COMPARE_WITH.length) : "Reference";
}

/** The error for the sidebar's header, with the rows that it was measured on unless that is all. */
export function errorHeadline(
  document: PairDocument,
  { errorPercent }: LabelComparison,
): { percent: string; basis: string | null } | null {
  const [compared, { count }] = [countCompared(document), document.points];
  if (compared === 0 || compared < MIN_COVERAGE * count) return null;
  const basis = compared < count ? `on ${whole(compared)} rows` : null;
  return { percent: `${errorPercent.toFixed(1)}% error`, basis };
}
