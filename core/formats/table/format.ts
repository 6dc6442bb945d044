import type { Format } from "../format.ts";

/** Any text that no other format recognises is read as a table. */
export const table = {
  name: "csv",
  title: "Table (CSV)",
  extensions: [".csv", ".tsv"],
  alsoEndsIn: [".txt"],
  holds: () => ["labels", "scores", "structure names"],
  read: async (file, context) => (await import("./read.ts")).readTable(file, context),
  write: async (request) => (await import("./write.ts")).writeCsv(request),
} satisfies Format;

/** A table too, which the reader knows by its two columns of ones. */
export const progressiveX: Format = {
  name: "txt",
  title: "Progressive-X text",
  extensions: [".txt"],
  holds: () => ["labels"],
  refuses: ({ document }) =>
    document.points.dimension > 4
      ? "this format has no place for tracks. Use csv, mat or npz."
      : null,
  read: table.read,
  write: async (request) => (await import("./write.ts")).writeProgressiveX(request),
};
