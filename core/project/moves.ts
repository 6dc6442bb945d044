/** What the window did to a project, in a form that lets the host do the same to its copy. */
import { applyChange, type Change } from "./change.ts";
import { type Step, historyAfter, type Project, record, redo, undo } from "./history.ts";

export type Move =
  | ({ readonly kind: "edit"; readonly joins?: boolean } & Step)
  | { readonly kind: "restart"; readonly change: Change }
  | { readonly kind: "undo" | "redo" };

export function follow(project: Project, move: Move): Project {
  if (!("change" in move)) return (move.kind === "undo" ? undo : redo)(project);
  const next = applyChange(project.document, move.change);
  if (move.kind === "edit") return record(project, move, next);
  return { document: next, history: historyAfter(project.history) };
}
