/** Who chooses a document's model: the user, or Pairfit. */
import type { ModelRequest } from "../geometry/model-name.ts";
import type { PairDocument } from "./document.ts";

/** The document as it waits for a fit with this request. Its structures are not fitted again. */
export function requestModel(document: PairDocument, request: ModelRequest): PairDocument {
  if (request === "auto") return { ...document, autoModel: { reason: null } };
  const named = { ...document, model: request };
  delete named.autoModel;
  return named;
}

/** What the next fit is asked for. A choice stands once it is made, so edits keep their meaning. */
export function modelToFit({ model, autoModel }: PairDocument): ModelRequest {
  return autoModel?.reason === null ? "auto" : model;
}
