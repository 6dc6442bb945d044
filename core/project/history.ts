/** The steps that led to a document, and those that were undone. All of it is saved in the project. */
import { applyChange, type Change, changeBetween, isEmptyChange, sizeOfChange } from "./change.ts";
import { isStyled, type PairDocument } from "./document.ts";
import { onPhoto } from "./move-views.ts";

export interface EditInfo {
  /** What was done, worded to follow "Undo": "Merge structures". */
  readonly description: string;
  /** Whether a fit made it, after which a review starts over. */
  readonly isFit?: boolean;
}

export interface Step extends EditInfo {
  /** Set on the one step into which the oldest were folded. Undo stops before it. */
  readonly isFolded?: boolean;
  /** The diff to apply: the inverse for a past step, and the forward one for a future step. */
  readonly change: Change;
}

/** What a person or a script did before the first step. A file without a history does not tell. */
export const EARLIER_WORK = ["nothing", "edits", "unknown"] as const;

export interface History {
  readonly before: (typeof EARLIER_WORK)[number];
  /** The next step to undo comes last, as does the next to redo. */
  readonly past: readonly Step[];
  readonly future: readonly Step[];
}

export interface Project {
  readonly document: PairDocument;
  readonly history: History;
}

/** Of a pair that was just imported or fitted. */
export const FRESH_HISTORY: History = { before: "nothing", past: [], future: [] };

export const UNKNOWN_HISTORY: History = { before: "unknown", past: [], future: [] };

const MAX_STEPS = 500;

/** The numbers that the steps may hold: about what the table does, or a few megabytes of text. */
const MAX_NUMBERS_PER_ROW = 10;
const MAX_NUMBERS_AT_LEAST = 200_000;

/** Of those limits. Folding goes through every step, so it makes room for many more. */
const KEPT_BY_FOLDING = 0.75;

/** Takes a step to `next`. One that `joins` the last, as the moves of a drag do, is undone with it. */
export function record(
  { document, history }: Project,
  { description, isFit, joins }: EditInfo & { readonly joins?: boolean },
  next: PairDocument,
): Project {
  const joined = joins ? history.past.slice(-1) : [];
  const change = changeBetween(next, rewind(document, joined));
  const earlier = history.past.slice(0, history.past.length - joined.length);
  const past = [...earlier, { description, ...(isFit && { isFit }), change }];
  return { document: next, history: { ...history, past: bounded(next, past), future: [] } };
}

/** For a document that changes with no way back, as when a pair gets its first labels. */
export function historyAfter({ before, past }: History): History {
  return { before: past.length > 0 ? "edits" : before, past: [], future: [] };
}

/** The project as others should get it: without its steps, or the matches that were deleted. */
export function withoutHistory({ document, history }: Project): Project {
  return { document: { ...document, deletedMatches: [] }, history: historyAfter(history) };
}

export function undo(project: Project): Project {
  const { past, future } = project.history;
  const last = past.at(-1);
  if (!last) return project;
  const document = applyChange(project.document, last.change);
  const again = { ...last, change: changeBetween(document, project.document) };
  return {
    document,
    history: { ...project.history, past: past.slice(0, -1), future: [...future, again] },
  };
}

export function redo(project: Project): Project {
  return reversed(undo(reversed(project)));
}

/** The document before these steps, which are the last that led to it. */
function rewind(document: PairDocument, steps: readonly Step[]): PairDocument {
  return steps.reduceRight((later, { change }) => applyChange(later, change), document);
}

function reversed({ document, history }: Project): Project {
  return { document, history: { ...history, past: history.future, future: history.past } };
}

/** Past the limits, the oldest steps are folded into one, so that the start can always be reached. */
function bounded(document: PairDocument, past: readonly Step[]): readonly Step[] {
  const mostNumbers = Math.max(MAX_NUMBERS_AT_LEAST, MAX_NUMBERS_PER_ROW * document.points.count);
  /** How many of the oldest steps do not fit into this share of the limits. The newest always does. */
  const surplus = (share: number): number => {
    let [at, numbers] = [past.length - 1, 0];
    for (; at > 0 && past.length - at < share * (MAX_STEPS - 1); at--) {
      numbers += sizeOfChange(past[at - 1].change);
      if (numbers > share * mostNumbers) break;
    }
    return at;
  };
  if (surplus(1) <= 1) return past;
  const folded = past.slice(0, surplus(KEPT_BY_FOLDING));
  const kept = past.slice(folded.length);
  const later = rewind(document, kept);
  const change = changeBetween(later, rewind(later, folded));
  return [{ description: "Earlier steps", isFolded: true, change }, ...kept];
}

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

/** Whether a person or a script has worked on it. A script may leave a mark and no step. */
export function isEdited({ document, history: { before, past } }: Project): boolean {
  return (
    before === "edits" || past.some(({ change }) => !isEmptyChange(change)) || hasMarks(document)
  );
}

/** Whether it holds what no fit makes: a lock, a name, a colour, a note, a review, paint, a frozen mask or a deletion. */
export function hasMarks(document: PairDocument): boolean {
  const { locked, status, note, structures, ignored, frozenMasks } = document;
  const lists = [document.maskStrokes, document.absentStructures, document.deletedMatches];
  if (lists.some(({ length }) => length > 0) || [...ignored, ...frozenMasks].some(Boolean))
    return true;
  const isChosen = structures.some((it) => isStyled(it) || it.kindLocked);
  return locked.includes(1) || status === "reviewed" || note !== "" || isChosen;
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
  const { note, photos } = document;
  const first = ([0, 1] as const).reduce(
    (earlier, view) => (photos[view] ? onPhoto(earlier, view, photos[view]) : earlier),
    rewind(document, history.past),
  );
  return { ...first, note, photos };
}
