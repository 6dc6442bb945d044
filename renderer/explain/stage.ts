/** What a stage of the explanation shows, as plain data. The components only draw it. */
import type { PairDocument } from "../../core/project/document.ts";
import type { FitResult } from "../../core/hf/result.ts";
import type { MethodName } from "../../core/hf/settings.ts";
import type { FitTrace } from "../../core/hf/trace.ts";
import type { Axis } from "./axis.ts";
import type { Palette } from "./identity.ts";

/** The data that a slide is about. */
export interface Subject {
  readonly document: PairDocument;
  /** The editor's labels of its rows, or of the shapes that they were drawn from. */
  readonly known: Int32Array;
  readonly palette: Palette;
}

/** One method's fit. The structures of `result` have the editor's labels. */
export interface Explanation extends Subject {
  readonly result: FitResult;
  readonly trace: FitTrace;
}

/** A stage of HF. */
export interface Stage {
  readonly title: string;
  /** What each method does here. `rows` is "matches", "points" or "tracks". */
  captions(rows: string, explanation: Explanation): Record<MethodName, string>;
  /** The rule that each method follows here. */
  formulas(explanation: Explanation): Record<MethodName, string>;
  show(explanation: Explanation): Outcome;
}

export interface Slide extends Outcome {
  readonly subject: Subject;
  readonly heading: string;
  /** One line, as `Formula.svelte` takes it. */
  readonly formula: string;
  /** Paragraphs. */
  readonly caption: readonly string[];
}

export interface Outcome {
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
  /** The inlier threshold, drawn on both sides of each of `models`. */
  readonly band?: number;
  /** Rows that get a line in the first view, to where they are in the second. */
  readonly vectors?: readonly number[];
}

/** A chart. Positions are fractions of its width and height, from the bottom left. */
export interface Figure {
  readonly title: string;
  /** Null if positions have no numeric meaning. The chart is then square. */
  readonly axes: { readonly x: Axis; readonly y: Axis } | null;
  /** The things that can be pointed at, in the order in which the keys step through them. */
  readonly marks: readonly Mark[];
  /** The data URL of an image that is stretched over the chart. */
  readonly picture?: string;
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
