/** What a project's history tells of it. */
import { isEmptyChange } from "./change.ts";
import { isStyled, type PairDocument } from "./document.ts";
import { type Project, rewind } from "./history.ts";

/** Whether a person or a script has worked on it. A script may leave a mark and no step. */
export function isEdited({ document, history: { before, past } }: Project): boolean {
  return (
    before === "edits" || past.some(({ change }) => !isEmptyChange(change)) || hasMarks(document)
  );
}

/** Whether it holds what no fit makes: a lock, a name, a colour, a note, a review, paint or a deletion. */
export function hasMarks(document: PairDocument): boolean {
  const { locked, status, note, structures, ignored } = document;
  const lists = [document.maskStrokes, document.absentStructures, document.deletedMatches];
  if (lists.some(({ length }) => length > 0) || ignored.some(Boolean)) return true;
  return locked.includes(1) || status === "reviewed" || note !== "" || structures.some(isStyled);
}

/** Where the labels before the first step came from. Null if they had been edited already. */
export function firstLabelSource({
  document,
  history,
}: Project): PairDocument["labelSource"] | null {
  if (history.before === "edits") return null;
  const sources = history.past.flatMap(({ change }) => change.fields?.labelSource ?? []);
  return sources.at(0) ?? document.labelSource;
}

/** The document as it was before the first step, with today's note and photos. */
export function reverted({ document, history }: Project): PairDocument {
  return { ...rewind(document, history.past), note: document.note, photos: document.photos };
}
