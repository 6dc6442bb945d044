import {
  blankDocument,
  idAbove,
  OUTLIER,
  type PairDocument,
  requestModel,
} from "../project/document.ts";
import { identifyRows } from "../project/columns.ts";
import { withKindsUnder } from "../project/object-kinds.ts";
import { paintedLabels } from "../project/paint-edits.ts";
import { fitModel } from "../geometry/fit-model.ts";
import type { FittedModel } from "../geometry/fitted-model.ts";
import { modelsFor, type ModelName } from "../geometry/model-name.ts";
import type { Contents, ReadContext } from "./format.ts";
import { FormatError } from "./format-error.ts";
import { structuresOf } from "./labels.ts";

/** Completes a document from the fields that a file holds. */
export async function toDocument(contents: Contents, context: ReadContext): Promise<PairDocument> {
  const { points, labels, scores = null, matchSettings = null, structures = [] } = contents;
  const { model, autoModel } = await modelOf(contents, context);
  checkModel(model, points.dimension);
  const known =
    model === contents.model ? structures : structures.map((s) => ({ ...s, fitted: undefined }));
  const fit = (rows: number[]): FittedModel | null =>
    context.models === false || rows.length === 0 ? null : fitModel(model, points, rows);
  const read: PairDocument = {
    ...blankDocument(points, model),
    ...identifyRows({ points, scores, matchSettings }),
    labelSource: labels ? "file" : "none",
    ...contents,
    structures: [],
  };
  const inUse = labels ? structuresOf(labels, known, fit, paintedLabels(read)) : [];
  const document = { ...read, structures: withKindsUnder(model, inUse) };
  const nextStructureId = idAbove(document.structures, document.nextStructureId);
  return { ...requestModel(document, model), nextStructureId, ...(autoModel && { autoModel }) };
}

/** By precedence: the user's option, the file's model, then the model that suits its labels. */
async function modelOf(
  { points, labels, model, autoModel }: Contents,
  { model: request, models }: ReadContext,
): Promise<Pick<PairDocument, "model" | "autoModel">> {
  if (request && request !== "auto") return { model: request };
  if (model && !request) return { model, autoModel };
  const suitable = modelsFor(points.dimension);
  if (suitable.length > 1 && models !== false && labels?.some((label) => label !== OUTLIER)) {
    const { chooseModel } = await import("./choose-model.ts");
    const choice = chooseModel(points, labels);
    return { model: choice.model, autoModel: { reason: choice.reason } };
  }
  return { model: model ?? suitable[0], autoModel: request && { reason: null } };
}

function checkModel(model: ModelName, dimension: number): void {
  const suitable = modelsFor(dimension);
  if (suitable.includes(model)) return;
  throw new FormatError(
    `its rows have ${dimension} coordinates, which the ${model} model cannot fit. ` +
      `Use --model ${suitable.join(" or ")}.`,
  );
}
