import { changeBetween, isEmptyChange } from "../../core/document/change.ts";
import type { PairDocument } from "../../core/document/document.ts";
import { type Project, record } from "../../core/document/history.ts";

/** The project for a document that was sent without a history, by what the host knew of it. */
export function adopt(known: Project | undefined, document: PairDocument): Project {
  if (known?.document.points.dimension !== document.points.dimension) {
    return { document, history: { before: "edits", past: [], future: [] } };
  }
  if (isEmptyChange(changeBetween(known.document, document))) return known;
  return record(known, { description: "Changes by a script" }, document);
}
