import { blankDocument, type PairDocument } from "../document/document.ts";
import { fitModel } from "../geometry/fit-model.ts";
import type { FittedModel } from "../geometry/fitted-model.ts";
import { modelsFor, type ModelName } from "../geometry/model-name.ts";
import { chooseModel } from "./choose-model.ts";
import type { Contents, ReadContext } from "./format.ts";
import { FormatError } from "./format-error.ts";
import { structuresOf } from "./labels.ts";

/** Fills in what a file left unsaid. */
export function toDocument(contents: Contents, context: ReadContext): PairDocument {
  const { points, labels, structures = [] } = contents;
  const fitting = context.models !== false;
  const model =
    context.model ??
    contents.model ??
    (labels && fitting ? chooseModel(points, labels) : modelsFor(points.dimension)[0]);
  checkModel(model, points.dimension);
  const known =
    model === contents.model ? structures : structures.map((s) => ({ ...s, fitted: undefined }));
  const fit = (rows: number[]): FittedModel | null =>
    fitting ? fitModel(model, points, rows) : null;
  return {
    ...blankDocument(points, model),
    labelSource: labels ? "file" : "none",
    ...contents,
    model,
    structures: labels ? structuresOf(labels, known, fit) : [],
  };
}

function checkModel(model: ModelName, dimension: number): void {
  const suitable = modelsFor(dimension);
  if (suitable.includes(model)) return;
  throw new FormatError(
    `its rows have ${dimension} coordinates, which the ${model} model cannot fit. ` +
      `Use --model ${suitable.join(" or ")}.`,
  );
}
