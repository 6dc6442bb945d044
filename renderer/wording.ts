/** Numbers and nouns as the window shows them. */
import type { PairDocument } from "../core/project/document.ts";
import type { ModelName, ModelRequest } from "../core/geometry/model-name.ts";

export const MODEL_TITLES: Record<ModelRequest, string> = {
  auto: "Auto",
  homography: "Planes",
  fundamental: "Moving objects",
  line: "Lines",
  circle: "Circles",
  motion: "Motions",
};

/** As the subject of a sentence. */
export const MODEL_SYMBOLS: Record<ModelName, string> = {
  homography: "H",
  fundamental: "F",
  line: "The line",
  circle: "The circle",
  motion: "The subspace",
};

const ROUGH = new Intl.NumberFormat("en", { maximumSignificantDigits: 2, useGrouping: false });
const LIST = new Intl.ListFormat("en-GB");
const MOMENT = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });

export function listed(items: readonly string[]): string {
  return LIST.format(items);
}

/** The date and time of so many milliseconds since 1970. */
export function dated(time: number): string {
  return MOMENT.format(time);
}

/** Two digits, which is all that a residual or a scale means. */
export function rough(value: number): string {
  if (!Number.isFinite(value)) return "–";
  return value > 0 && value < 1e-4 ? value.toExponential(0) : ROUGH.format(value);
}

/** A point set is in its file's own unit, and everything else in pixels. */
export function distance({ points }: PairDocument, value: number): string {
  return points.dimension === 2 ? rough(value) : `${rough(value)} px`;
}
