/** What a stage of the explanation shows, as plain data. The components only draw it. */
import type { PairDocument } from "../../core/project/document.ts";
import type { FitResult } from "../../core/hf/result.ts";
import type { MethodName } from "../../core/hf/settings.ts";
import type { FitTrace } from "../../core/hf/trace.ts";
import type { Axis } from "./axis.ts";

/** One method's fit of a document. */
export interface Explanation {
  readonly document: PairDocument;
  readonly result: FitResult;
  readonly trace: FitTrace;
}

export interface Stage {
  readonly title: string;
  /** What each method does here. `rows` is "matches", "points" or "tracks". */
  captions(rows: string): Record<MethodName, string>;
  /** The rule that each method follows here, in one line, as `Formula.svelte` takes it. */
  readonly formulas: Record<MethodName, string>;
  show(explanation: Explanation): Slide;
}

export interface Slide {
  /** The stage's outcome on this data, in numbers. */
  readonly summary: string;
  /** What the photos show while nothing is pointed at. */
  readonly overview: Highlight;
  readonly figures: readonly Figure[];
}

/** In `Highlight.labels`: a row that is not yet assigned, and one that is faded out. */
export const PLAIN = -1;
export const DIMMED = -2;

export interface Highlight {
  /** For each row, the label whose marker it gets, or `PLAIN` or `DIMMED`. */
  readonly labels: Int32Array;
  /** Minimal samples, each drawn as spokes from its first row. */
  readonly samples?: readonly (readonly number[])[];
  /** Drawn if they are lines or circles. */
  readonly models?: readonly { readonly label: number; readonly parameters: readonly number[] }[];
}

/** A chart. Positions are fractions of its width and height, from the bottom left. */
export interface Figure {
  readonly title: string;
  /** Null if positions have no numeric meaning. The chart is then square. */
  readonly axes: { readonly x: Axis; readonly y: Axis } | null;
  /** The things that can be pointed at, in the order in which the keys step through them. */
  readonly marks: readonly Mark[];
  /** Stretched over the chart. */
  readonly picture?: ImageData;
  readonly guides?: readonly Guide[];
  inspect(mark: number): Inspection;
}

export interface Mark {
  readonly x: number;
  readonly y: number;
  /** Makes it a bar of this width, centred on `x`, up to `y`. Otherwise it is a dot. */
  readonly width?: number;
  /** Null if the picture shows it. */
  readonly colour: string | null;
  /** A dot that is larger, and lies over the others. */
  readonly isProminent?: boolean;
  /** A word or number over a bar. */
  readonly note?: string;
}

/** A dashed line with a word at its end. */
export interface Guide {
  readonly from: readonly [x: number, y: number];
  readonly to: readonly [x: number, y: number];
  readonly text: string;
}

export interface Inspection {
  readonly text: string;
  /** Null leaves the photos as they are. */
  readonly highlight: Highlight | null;
}
