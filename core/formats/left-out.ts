import type { PairDocument } from "../document/document.ts";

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
  "review status": ({ status }) => status === "reviewed",
  note: ({ note }) => note !== "",
  photos: ({ photos }) => photos.some((photo) => photo !== null),
} satisfies Record<string, (document: PairDocument) => boolean>;

type Part = keyof typeof PARTS;

/** The parts that this document has and that are not among those a format `holds`. */
export function leftOut(document: PairDocument, holds: readonly Part[]): string[] {
  const parts = Object.keys(PARTS) as Part[];
  return parts.filter((part) => !holds.includes(part) && PARTS[part](document));
}
