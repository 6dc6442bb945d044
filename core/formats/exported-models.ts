/** Fitted models as exports name them, and as text to paste into a program. */
import type { FittedModel } from "../geometry/fitted-model.ts";
import type { ModelName } from "../geometry/model-name.ts";
import type { PairDocument, Structure } from "../project/document.ts";

/** What exports call each model's parameters. */
export const PARAMETER_NAMES: Record<ModelName, string> = {
  homography: "H",
  fundamental: "F",
  line: "parameters",
  circle: "parameters",
  motion: "parameters",
};

/** The structures that have a model. */
export function fittedStructures({ structures }: PairDocument): (Structure & FittedModel)[] {
  return structures.flatMap((structure) =>
    structure.fitted ? [{ ...structure, ...structure.fitted }] : [],
  );
}

type Rows = readonly (readonly number[])[];

const nested = (rows: Rows): string =>
  JSON.stringify(rows.length === 1 ? rows[0] : rows).replaceAll(",", ", ");

const WRITERS = {
  NumPy: (name: string, rows: Rows) => `${name} = np.array(${nested(rows)})`,
  MATLAB: (name: string, rows: Rows) =>
    `${name} = [${rows.map((row) => row.join(" ")).join("; ")}]; % the first pixel is at (0, 0)`,
  JSON: (_name: string, rows: Rows) => nested(rows),
};

export type Notation = keyof typeof WRITERS;

export const NOTATIONS = Object.keys(WRITERS) as Notation[];

/** Three rows for H and F, and one for any other model. */
export function parameterRows(model: ModelName, parameters: readonly number[]): Rows {
  const isMatrix = model === "homography" || model === "fundamental";
  return isMatrix ? [0, 3, 6].map((start) => parameters.slice(start, start + 3)) : [parameters];
}

/** The numbers are exact, and in Pairfit's coordinates. */
export function modelText(
  model: ModelName,
  parameters: readonly number[],
  notation: Notation,
): string {
  return WRITERS[notation](PARAMETER_NAMES[model], parameterRows(model, parameters));
}
