/** Reads labels to compare: a labelled file of any format, a plain vector, or a mask. */
import { blameFile } from "../../core/formats/format-error.ts";
import type { NamedBytes } from "../../core/formats/format.ts";
import { FORMATS, readPair } from "../../core/formats/formats.ts";
import {
  readArrayVector,
  readTextVector,
  type VectorContext,
} from "../../core/formats/label-vector.ts";
import { NOISE } from "../../core/formats/labels.ts";
import { InputError } from "../../core/input-error.ts";
import {
  alignLabels,
  inferOutlierLabel,
  type Labelling,
  type RowLabelling,
  scoreFile,
  withOutlierLabel,
} from "../../core/pipeline/score-labelling.ts";
import { hasLabels, type PairDocument } from "../../core/project/document.ts";
import { looksLikePhoto } from "../images/photo-types.ts";
import { readSource, type Source } from "./files/disk.ts";

export interface LoadedLabels {
  readonly labelling: Labelling;
  /** If the file is a pair with labels. */
  readonly document?: PairDocument;
  readonly warnings: readonly string[];
}

type LabelRequest = Omit<VectorContext, "warn">;

/** Photos are not looked for. */
export async function loadLabels(file: NamedBytes, request: LabelRequest): Promise<LoadedLabels> {
  const { name } = file;
  if (looksLikePhoto(file.bytes)) {
    const { readLabelMask } = await import("./photos/mask-file.ts");
    const { mask, fullSize: size } = await readLabelMask(file);
    return { labelling: { name, mask, size, view: /\.view2\./i.test(name) ? 1 : 0 }, warnings: [] };
  }
  const warnings: string[] = [];
  const context = { ...request, warn: (message: string) => warnings.push(`${name}: ${message}`) };
  try {
    const isText = !FORMATS.some((format) => format.recognises?.(file));
    const column = isText && readTextVector(file, context);
    if (column) return { labelling: { name, points: null, ...column }, warnings };

    const reading = await readRows(file, request);
    if ("labelling" in reading) return reading;
    const list = await readArrayVector(file, context);
    if (!list) throw reading.fault;
    const points = reading.points?.count === list.labels.length ? reading.points : null;
    return { labelling: { name, points, ...list }, warnings };
  } catch (error) {
    throw blameFile(name, error);
  }
}

/** The file as a labelled pair; or why it is none, with any points that it has. */
async function readRows(
  file: NamedBytes,
  { isResult, ...options }: LabelRequest,
): Promise<LoadedLabels | { fault: InputError; points?: PairDocument["points"] }> {
  const { name } = file;
  try {
    const reading = await readPair(file, options, { models: false, photos: false, isResult });
    if (reading.kind === "choice") {
      throw new InputError(
        `${name} holds ${reading.pairs.length} pairs. Save each in a file of its own.`,
      );
    }
    const { document, labelNumbers, warnings } = reading;
    const { points, labels, photos } = document;
    if (hasLabels(document)) {
      return { labelling: { name, points, labels, labelNumbers, photos }, document, warnings };
    }
    const advice = "Give it a column or an array called label.";
    return { fault: new InputError(`${name} holds no labels. ${advice}`), points };
  } catch (error) {
    if (error instanceof InputError) return { fault: error };
    throw error;
  }
}

/** A file's labels for the rows of the pair that is open, and how many of its rows that pair lacks. */
export async function loadReference(input: {
  source: Source;
  own: Pick<RowLabelling, "points" | "labels" | "photos">;
}): Promise<{ reference: Int32Array; extra: number; warnings: readonly string[] }> {
  const own = { ...input.own, name: "this pair" };
  const request = { count: own.labels.length, isResult: true };
  const { labelling, warnings } = await loadLabels(await readSource(input.source), request);
  const scores = scoreFile(own, labelling);
  const outlierLabel = inferOutlierLabel([scores]);
  const { found, extra } = alignLabels(own, withOutlierLabel(labelling, outlierLabel));
  const startsAtZero = outlierLabel === NOISE && scores.evidence?.hasZero;
  const note = `${labelling.name}: its label 0 was read as a structure, not as the outliers.`;
  return { reference: found, extra, warnings: startsAtZero ? [...warnings, note] : warnings };
}
