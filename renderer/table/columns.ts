/** The columns of the table of matches. */
import { NO_REFERENCE, ORIGINS, OUTLIER } from "../../core/project/document.ts";
import { measureRows } from "../../core/project/residuals.ts";
import { indexInView, pointOf, seenRuns, type View } from "../../core/geometry/views.ts";
import { hasGaps } from "../../core/points.ts";
import type { EditedPair } from "../state/edited-pair.svelte.ts";
import { rough } from "../wording.ts";

export interface Column {
  readonly title: string;
  /** What it is sorted by. */
  valueOf(row: number): number;
  textOf(row: number): string;
}

const ORIGIN_WORDS: Record<number, string> = {
  [ORIGINS.imported]: "imported",
  [ORIGINS.detected]: "detected",
  [ORIGINS.guided]: "guided",
  [ORIGINS.byHand]: "by hand",
  [ORIGINS.flow]: "optical flow",
};

/** Significant digits of a point set's coordinates, whose unit is unknown. */
const POINT_DIGITS = 5;

export function columnsOf({ document, legend, viewport, comparison }: EditedPair): Column[] {
  const { points, doubt, scores, locked, reference, origins } = document;
  const column = (
    title: string,
    valueOf: Column["valueOf"],
    show: (value: number) => string,
  ): Column => ({ title, valueOf, textOf: (row) => show(valueOf(row)) });

  const isPair = viewport.views.length === 2;
  const coordinates = viewport.views.flatMap((view) =>
    ["x", "y"].map((name, axis) =>
      column(
        isPair ? `${name}${view + 1}` : name,
        (row) => pointOf(points, row, view)[axis],
        (value) =>
          Number.isNaN(value) ? "–" : isPair ? value.toFixed(2) : value.toPrecision(POINT_DIGITS),
      ),
    ),
  );
  const frameOf = (row: number, view: View): number => {
    const at = indexInView(points, row, view);
    return Number.isNaN(points.coordinates[at]) ? NaN : (at % points.dimension) / 2 + 1;
  };
  const frames = [
    column(
      "First frame",
      (row) => frameOf(row, 0),
      (frame) => String(frame || "–"),
    ),
    column(
      "Last frame",
      (row) => frameOf(row, 1),
      (frame) => String(frame || "–"),
    ),
    column("Frames seen", (row) => seenRuns(points, row).flat().length, String),
  ];
  const { pixels } = measureRows(document);
  return [
    column("Row", (row) => row + 1, String),
    column(
      "Label",
      (row) => legend.labels[row],
      (label) => (label === OUTLIER ? "Outlier" : legend.of(label).name),
    ),
    ...coordinates,
    ...(hasGaps(points) ? frames : []),
    column("Residual", (row) => pixels[row], rough),
    column(
      "Doubt",
      (row) => doubt[row],
      (value) => value.toFixed(2),
    ),
    ...(scores ? [column("Score", (row) => scores[row], rough)] : []),
    ...(origins.some((origin) => origin !== origins[0])
      ? [
          column(
            "Origin",
            (row) => origins[row],
            (origin) => ORIGIN_WORDS[origin],
          ),
        ]
      : []),
    ...(reference && comparison ? [referenceColumn(reference, comparison.pairing)] : []),
    column(
      "Locked",
      (row) => locked[row],
      (flag) => (flag ? "yes" : ""),
    ),
  ];
}

/** By the labels that the reference's structures were paired with. Those left over come after. */
function referenceColumn(reference: Int32Array, pairing: ReadonlyMap<number, number>): Column {
  const partners = new Map([...pairing].map(([found, given]) => [given, found]));
  const highest = Math.max(...pairing.keys());
  return {
    title: "Reference",
    valueOf(row) {
      const label = reference[row];
      return label === NO_REFERENCE ? NaN : (partners.get(label) ?? highest + label);
    },
    textOf(row) {
      const label = reference[row];
      return label === NO_REFERENCE ? "–" : String(partners.get(label) ?? `unpaired ${label}`);
    },
  };
}

/** A row without a value comes last either way, and equal values stay in the order of their rows. */
export function sortRows(rows: Int32Array, { valueOf }: Column, descending: boolean): Int32Array {
  const keys = new Float64Array((rows.at(-1) ?? 0) + 1);
  for (const row of rows) {
    const value = valueOf(row);
    keys[row] = Number.isFinite(value) ? (descending ? -value : value) : Number.MAX_VALUE;
  }
  return rows.toSorted((a, b) => keys[a] - keys[b] || a - b);
}
