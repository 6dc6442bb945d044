import { changeBetween, isEmptyChange } from "../../../core/project/change.ts";
import type { PairDocument } from "../../../core/project/document.ts";
import { type History, type Project, record } from "../../../core/project/history.ts";

/** The project that a caller sent. If it sent no history, one follows from what the host knew. */
export function adopt(
  known: Project | undefined,
  { document, history }: { document: PairDocument; history?: History },
): Project {
  if (history) return { document, history };
  if (known?.document.points.dimension !== document.points.dimension) {
    return { document, history: { before: "edits", past: [], future: [] } };
  }
  if (isEmptyChange(changeBetween(known.document, document))) return known;
  return record(known, { description: "Changes by a script" }, document);
}
