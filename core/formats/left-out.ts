import type { PairDocument } from "../project/document.ts";

/** What a document may hold besides its points, and whether it does. */
const PARTS = {
  labels: ({ structures }) => structures.length > 0,
  scores: ({ scores }) => scores !== null,
  models: ({ structures }) => structures.some(({ fitted }) => fitted !== null),
  "structure names": ({ structures }) => structures.some(({ name }) => name !== null),
  "structure colours": ({ structures }) => structures.some(({ colour }) => colour !== null),
  locks: ({ locked }) => locked.includes(1),
  doubt: ({ doubt }) => doubt.some((value) => value > 0),
  "reference labels": ({ reference }) => reference !== null,
  settings: ({ labelSource, matchSettings }) => labelSource === "fit" || matchSettings !== null,
  "mask strokes": ({ maskStrokes }) => maskStrokes.length > 0,
  "frozen masks": ({ frozenMasks }) => frozenMasks.some(Boolean),
  "ignored regions": ({ ignored }) => ignored.some(Boolean),
  "focal length": ({ focal }) => focal !== null,
  "review status": ({ status }) => status === "reviewed",
  note: ({ note }) => note !== "",
  photos: ({ photos }) => photos.some((photo) => photo !== null),
} satisfies Record<string, (document: PairDocument) => boolean>;

/** What a format that `dropsOutliers` drops with them, in the words of `leftOut`. */
export function droppedWithOutliers({ structures }: PairDocument): string[] {
  return structures.some(({ rigid }) => rigid === false) ? ["matches on what is not rigid"] : [];
}

export type Part = keyof typeof PARTS;

export const EVERYTHING = Object.keys(PARTS) as readonly Part[];

/** The parts that a document has and that are not among those that a file `holds`. */
export function leftOut(document: PairDocument, holds: readonly Part[]): string[] {
  return EVERYTHING.filter((part) => !holds.includes(part) && PARTS[part](document));
}
